package dev.toolguardrails.langchain4j;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolMemoryId;
import dev.langchain4j.model.output.structured.Description;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.net.URI;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import lombok.Builder;
import lombok.Value;
import lombok.extern.jackson.Jacksonized;
import org.hibernate.validator.constraints.LuhnCheck;
import org.jspecify.annotations.Nullable;

/** Tools with many kinds of signature, which record what they get. */
final class SampleTools {
  record Employee(String name, Employee manager) {}

  record Note(@Nullable String a, @org.jetbrains.annotations.Nullable String b) {}

  static class Page {
    int offset = 0;
    String sort = "date";

    @Override
    public String toString() {
      return offset + " " + sort;
    }
  }

  @Value
  @Builder
  @Jacksonized
  static class Order {
    String item;
    @Builder.Default int qty = 1;
  }

  record Person(@NotBlank String name, @Email @Nullable String mail) {}

  enum Speed {
    @JsonProperty("slow-mail")
    SLOW,
    @JsonProperty("fast-mail")
    FAST
  }

  record Parcel(
      @Description("Where to") @JsonProperty(value = "zip_code", required = true) String zipCode,
      Speed speed,
      BigDecimal price) {}

  static class Cached {
    String key;
    transient String cache;
  }

  record Extent(int width) {}

  static class Flat {
    @JsonUnwrapped(prefix = "box_")
    Extent size;
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(Cat.class))
  abstract static class Pet {
    String name;
  }

  static class Cat extends Pet {
    int lives;
  }

  sealed interface Shape {}

  record Circle(double radius) implements Shape {}

  record Group(List<Shape> shapes) implements Shape {}

  final List<String> ran = new ArrayList<>();

  @Tool
  void employee(Employee v) {
    ran.add("" + v);
  }

  @Tool
  void note(Note v, @org.jetbrains.annotations.Nullable String w) {
    ran.add(v + " " + w);
  }

  @Tool
  void page(Page v) {
    ran.add("" + v);
  }

  @Tool
  void order(Order v) {
    ran.add(v.getItem() + " " + v.getQty());
  }

  @Tool
  void amount(BigDecimal v) {
    ran.add("" + v);
  }

  @Tool
  void parcel(Parcel v) {
    ran.add("" + v);
  }

  @Tool
  void counts(Map<String, Integer> v) {
    ran.add("" + v);
  }

  @Tool
  void people(Map<String, @Valid Person> v) {
    ran.add("" + v);
  }

  @Tool
  void speed(Speed v) {
    ran.add("" + v);
  }

  @Tool
  void speeds(@Size(max = 2) List<Speed> v) {
    ran.add("" + v);
  }

  @Tool
  void id(UUID v) {
    ran.add("" + v);
  }

  @Tool
  void count(int v, @P(defaultValue = "3") @Max(5) int w, @ToolMemoryId Object memory) {
    ran.add(v + " " + w);
  }

  @Tool
  void day(LocalDate v) {
    ran.add("" + v);
  }

  @Tool
  void text(URI a, char b, Optional<Character> c, Object d) {
    ran.add(a + " " + b + " " + c + " " + d);
  }

  @Tool
  void cached(Cached v) {
    ran.add(v.key);
  }

  @Tool
  void shape(Shape v) {
    ran.add("" + v);
  }

  @Tool
  void flat(Flat v) {
    ran.add("" + v.size);
  }

  @Tool
  void pet(Pet v) {
    ran.add(v.name + " " + ((Cat) v).lives);
  }

  @Tool
  void containers(
      long[] a,
      List<? extends BigDecimal> b,
      Set<Speed> c,
      Map<Speed, Number> d,
      Optional<BigDecimal> e) {
    ran.add(a[0] + " " + b + " " + c + " " + d + " " + e);
  }

  @Tool
  void title(@NotBlank String v) {
    ran.add(v);
  }

  @Tool
  void card(@LuhnCheck(message = "has a typing error") String v) {
    ran.add(v);
  }
}
