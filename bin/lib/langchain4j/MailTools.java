package check;

import dev.langchain4j.agent.tool.Tool;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Tools that record each time their body runs. */
public class MailTools {
  static final List<String> RAN = new CopyOnWriteArrayList<>();

  @Tool
  public String send(String to, int copies) {
    RAN.add(to + " " + copies);
    return "Sent";
  }

  @Tool
  public String post(String text) {
    RAN.add("post");
    return "Posted";
  }

  @Tool
  public String purge() {
    RAN.add("purge");
    return "Purged";
  }
}
