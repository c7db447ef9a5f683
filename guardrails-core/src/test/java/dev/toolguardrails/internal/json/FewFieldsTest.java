package dev.toolguardrails.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FewFieldsTest {
  @Test
  void anObjectThatWasReadChangesAsJacksonsOwnDoes() {
    Random random = new Random(1);
    ObjectNode read = (ObjectNode) Json.parse("{\"k0\":0}");
    ObjectNode own = Json.object().put("k0", 0);

    for (int step = 0; step < 500; step++) {
      String key = "k" + random.nextInt(2 * FewFields.MOST);
      if (random.nextBoolean()) {
        read.put(key, step);
        own.put(key, step);
      } else {
        assertThat((Object) read.remove(key)).isEqualTo(own.remove(key));
      }

      assertThat(Json.write(read)).isEqualTo(Json.write(own));
      assertThat((Object) read).isEqualTo(own).hasSameHashCodeAs(own);
    }
  }
}
