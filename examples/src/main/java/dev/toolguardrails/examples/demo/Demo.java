package dev.toolguardrails.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.langchain4j.ToolLoopException;
import dev.toolguardrails.schema.ToolPack;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Supplier;

/** Runs a conversation whose tools really write files, first stock and then guarded. */
public final class Demo {
  private static final int MAX_ROUNDS = 10;

  private final Supplier<ChatModel> models;
  private final PrintStream out;

  interface Assistant {
    String chat(String message);
  }

  private Demo(Supplier<ChatModel> models, PrintStream out) {
    this.models = models;
    this.out = out;
  }

  /** Exits with 0, with 1 if the model's server fails, or with 2 for bad usage. */
  public static void main(String[] args) throws IOException {
    System.exit(
        run(
            List.of(args),
            new PrintStream(System.out, true, UTF_8),
            new PrintStream(System.err, true, UTF_8)));
  }

  static int run(List<String> args, PrintStream out, PrintStream err) throws IOException {
    if (args.contains("--help") || args.contains("-h")) {
      out.print(ModelChoice.USAGE);
      return 0;
    }
    ModelChoice choice;
    try {
      choice = ModelChoice.parse(args);
    } catch (IllegalArgumentException e) {
      err.print("demo: " + e.getMessage() + "\n" + ModelChoice.USAGE);
      return 2;
    }
    out.println(choice.description());
    Demo demo = new Demo(choice.models(), out);
    try {
      demo.converse("Stock LangChain4j", AiServices.builder(Assistant.class));
      demo.converse("With the guard", GuardedAiServices.builder(Assistant.class, guard()));
      return 0;
    } catch (ModelChoice.ServerException e) {
      err.println("demo: " + e.getMessage());
      return 1;
    }
  }

  /** The missing field needs no rule: the tool's own signature says what is required. */
  private static PreToolUseHook guard() {
    return Guardrails.builder().pack(ToolPack.nativeTools()).build();
  }

  private void converse(String title, AiServices<Assistant> builder) throws IOException {
    try (Workspace workspace = Workspace.create()) {
      Transcript transcript = new Transcript(out, workspace);
      Assistant assistant =
          builder
              .chatModel(models.get())
              .chatMemory(MessageWindowChatMemory.withMaxMessages(100))
              .tools(new FileTools(workspace))
              .maxToolCallingRoundTrips(MAX_ROUNDS)
              .beforeToolExecution(before -> transcript.proposed(before.request()))
              .afterToolExecution(transcript::answered)
              .build();
      transcript.start(title);
      for (Task task : Task.ALL) {
        if (!ask(assistant, task, transcript)) {
          break;
        }
      }
      transcript.end();
    }
  }

  /** Returns whether the conversation can go on. */
  private static boolean ask(Assistant assistant, Task task, Transcript transcript) {
    transcript.user(task.message());
    try {
      transcript.reply(assistant.chat(task.message()));
      return true;
    } catch (ModelChoice.ServerException e) {
      throw e;
    } catch (RuntimeException e) {
      transcript.crashed(e);
      return e instanceof ToolLoopException;
    }
  }
}
