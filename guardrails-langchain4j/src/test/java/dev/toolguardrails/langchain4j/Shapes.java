package dev.toolguardrails.langchain4j;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes up Java types, each with values that it takes and values that it does not. */
final class Shapes {
  /** JSON text, and what {@code toString} gives for the Java value that it stands for. */
  record Sample(String json, String shown) {}

  record Shape(String java, Supplier<Sample> good, Supplier<String> bad) {}

  private record Member(String javaName, String jsonName, Shape shape, @Nullable String absent) {}

  private final Random random;
  private final StringBuilder declarations = new StringBuilder();
  private int names;

  Shapes(Random random) {
    this.random = random;
  }

  /** The source of every type made so far. */
  String declarations() {
    return declarations.toString();
  }

  Shape parameter() {
    return switch (random.nextInt(8)) {
      case 0 -> primitive();
      case 1 -> constants(true);
      case 2 -> wrapped("Optional", shape(1, true));
      default -> shape(3, true);
    };
  }

  private Shape shape(int depth, boolean parameter) {
    return switch (depth == 0 ? random.nextInt(3) : random.nextInt(10)) {
      case 0, 1 -> single();
      case 2 -> constants(parameter);
      case 3 -> wrapped("List", shape(depth - 1, false));
      case 4 -> wrapped("Map", shape(depth - 1, false));
      case 5 -> sealed(depth);
      default -> bean(depth, "", "");
    };
  }

  private Shape primitive() {
    return pick(
        listed("int", "0=0|-2147483648=-2147483648|7.0=7|1e2=100", "2147483648|1.5|\"5\"|true"),
        listed(
            "long",
            "9007199254740993=9007199254740993|9007199254740993.0=9007199254740993",
            "9223372036854775808|0.5"),
        listed("short", "-32768=-32768", "32768"),
        listed("byte", "127=127", "128|-129"),
        listed("double", "0.1=0.1|-3=-3.0", "1e400|\"NaN\""),
        listed("float", "-0.5=-0.5", "1e39"),
        listed("boolean", "true=true|false=false", "1|\"true\""),
        listed("char", "\"x\"=x|\"7\"=7|\"{\"={", "\"xy\"|65"));
  }

  private Shape single() {
    return pick(
        listed("String", "\"a,]\"=a,]|\"1.10\"=1.10|\"{}\"={}|\"null\"=null", "1.10|[]"),
        listed("Integer", "5=5", "3000000000|5.7"),
        listed(
            "BigDecimal",
            "10.50=10.50|1234567890123456.78=1234567890123456.78|\"0.1000000000000000001\"=0.1000000000000000001|7=7|1e400=1E+400",
            "\"ten\"|true"),
        listed(
            "BigInteger",
            "123456789012345678901234567890=123456789012345678901234567890|1e20=100000000000000000000",
            "1.5|\"1.5\""),
        listed(
            "UUID",
            "\"00000000-0000-4000-8000-00000000000A\"=00000000-0000-4000-8000-00000000000a",
            "\"order-17\"|\"1-2-3-4-5\"|\"AAAAAAAAAAAAAAAAAAAAAA==\""),
        listed("URI", "\"urn:a\"=urn:a|\"12\"=12", "\"a b\"|{}"),
        listed("Currency", "\"EUR\"=EUR", "\"EURO\""),
        listed(
            "LocalDate",
            "\"2028-02-29\"=2028-02-29|{\"year\":2030,\"month\":1,\"day\":31}=2030-01-31",
            "\"2030-02-30\"|{\"year\":2030,\"month\":2,\"day\":30}|{\"year\":2030}"),
        listed(
            "LocalTime",
            "\"09:30\"=09:30|{\"hour\":9,\"minute\":30}=09:30",
            "\"25:00\"|{\"hour\":9,\"minute\":60}"));
  }

  private Shape constants(boolean parameter) {
    String name = "E" + names++;
    boolean renamed = random.nextBoolean();
    String body =
        renamed
            ? pick(
                "@JsonProperty(\"x-a\") A, @JsonProperty(\"x-b\") B",
                "A, B; @JsonValue String json() { return \"x-\" + name().toLowerCase(); }")
            : "A, B";
    declarations.append("public enum %s { %s }\n".formatted(name, body));
    return listed(
        name, renamed && !parameter ? "\"x-a\"=A|\"x-b\"=B" : "\"A\"=A|\"B\"=B", "0|\"1\"|\"C\"");
  }

  private Shape wrapped(String kind, Shape inner) {
    String json = Map.of("Optional", "%s", "List", "[%s]", "Map", "{\"k\":%s}").get(kind);
    String shown = Map.of("Optional", "Optional[%s]", "List", "[%s]", "Map", "{k=%s}").get(kind);
    return new Shape(
        kind + (kind.equals("Map") ? "<String, " : "<") + inner.java() + ">",
        () -> {
          Sample sample = inner.good().get();
          return new Sample(json.formatted(sample.json()), shown.formatted(sample.shown()));
        },
        () -> json.formatted(inner.bad().get()));
  }

  private Shape sealed(int depth) {
    String name = "S" + names++;
    declarations.append("public sealed interface %s {}\n".formatted(name));
    Shape first = bean(depth, " implements " + name, "type");
    Shape second = bean(depth, " implements " + name, "type");
    return new Shape(
        name,
        () -> pick(first, second).good().get(),
        () -> random.nextInt(4) == 0 ? "{\"type\":\"Other\"}" : pick(first, second).bad().get());
  }

  /** A record or a class, with members that are required, renamed, nullable or initialised. */
  private Shape bean(int depth, String supertype, String tag) {
    String name = "B" + names++;
    boolean record = random.nextBoolean();
    List<Member> members = new ArrayList<>();
    List<String> sources = new ArrayList<>();
    for (int i = 0, count = 1 + random.nextInt(3); i < count; i++) {
      String field = "f" + i;
      int kind = i == 0 ? random.nextInt(2) : random.nextInt(record ? 3 : 4);
      Shape shape =
          kind == 3
              ? listed("int", "5=5", "5.5")
              : kind < 2 && random.nextInt(3) == 0 ? primitive() : shape(depth - 1, false);
      String mark =
          List.of(
                  "",
                  "@JsonProperty(value = \"j_%d\", required = true) ".formatted(i),
                  "@Nullable ",
                  "")
              .get(kind);
      sources.add(mark + shape.java() + " " + field + (kind == 3 ? " = " + (i - 1) : ""));
      members.add(
          new Member(
              field,
              kind == 1 ? "j_" + i : field,
              shape,
              kind < 2 ? null : kind == 2 ? "null" : "" + (i - 1)));
    }
    String shown =
        members.stream()
            .map(m -> m.javaName() + "=\" + " + m.javaName() + " + \"")
            .collect(joining(", "));
    declarations.append(
        record
            ? "public record %s(%s)%s {}\n".formatted(name, String.join(", ", sources), supertype)
            : "public static final class %s%s { %s; public String toString() { return \"%s[%s]\"; } }\n"
                .formatted(name, supertype, String.join("; ", sources), name, shown));
    String start = tag.isEmpty() ? "{" : "{\"%s\":\"%s\",".formatted(tag, name);
    return new Shape(name, () -> good(name, start, members), () -> bad(start, members));
  }

  private Sample good(String name, String start, List<Member> members) {
    List<String> json = new ArrayList<>();
    List<String> shown = new ArrayList<>();
    for (Member member : members) {
      Sample sample =
          member.absent() != null && random.nextBoolean()
              ? new Sample("null", member.absent())
              : member.shape().good().get();
      if (!sample.json().equals("null") || random.nextBoolean()) {
        json.add("\"" + member.jsonName() + "\":" + sample.json());
      }
      shown.add(member.javaName() + "=" + sample.shown());
    }
    return new Sample(start + String.join(",", json) + "}", name + shown);
  }

  /** One member is wrong, or the first is null, or there is one too many. */
  private String bad(String start, List<Member> members) {
    int wrong = random.nextInt(members.size() + 2);
    List<String> json = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      Shape shape = members.get(i).shape();
      String value =
          i == wrong
              ? shape.bad().get()
              : i == 0 && wrong == members.size() ? "null" : shape.good().get().json();
      json.add("\"" + members.get(i).jsonName() + "\":" + value);
    }
    return start + String.join(",", json) + (wrong > members.size() ? ",\"other\":1}" : "}");
  }

  private Shape listed(String java, String good, String bad) {
    return new Shape(
        java,
        () -> {
          String[] pair = pick(good.split("\\|")).split("=");
          return new Sample(pair[0], pair[1]);
        },
        () -> pick(bad.split("\\|")));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
