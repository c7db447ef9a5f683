package dev.toolguardrails;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolContract;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the sensitive fields of contracts that none of a contract's tools has. Not thread-safe. */
final class UnusedSensitiveFields {
  private final RuleBook book;
  private final Map<ToolContract, Set<String>> fieldsByContract = new LinkedHashMap<>();

  UnusedSensitiveFields(RuleBook book) {
    this.book = book;
  }

  /** Notes the fields of a tool's arguments and results, at any depth. */
  void add(ResolvedTool tool) {
    for (ToolContract contract : book.contracts(tool.id())) {
      if (!contract.sensitiveFields().isEmpty() && !tool.rules().mayCarryCalls()) {
        Set<String> fields = fieldsByContract.computeIfAbsent(contract, same -> new TreeSet<>());
        fields.addAll(tool.rules().aliases().keySet());
        addFields(requireNonNull(tool.definition()).inputSchema(), fields);
        tool.contract().outputSchema().ifPresent(schema -> addFields(schema, fields));
      }
    }
  }

  List<String> findings() {
    List<String> found = new ArrayList<>();
    fieldsByContract.forEach(
        (contract, fields) -> {
          for (String field : contract.sensitiveFields()) {
            Set<String> names =
                Stream.of(field, RuleBook.lastName(field)).map(Spelling::squash).collect(toSet());
            if (!fields.isEmpty()
                && fields.stream().map(Spelling::squash).noneMatch(names::contains)) {
              found.add(
                  Text.name(contract.name())
                      + ": its contract marks "
                      + Text.name(field)
                      + " as sensitive, which neither its arguments nor its output schema declare"
                      + Linter.guess(RuleBook.lastName(field), fields));
            }
          }
        });
    return found;
  }

  private static void addFields(String schema, Set<String> fields) {
    try {
      Json.parse(schema)
          .findValues("properties")
          .forEach(properties -> addFields(properties, fields));
    } catch (JsonSyntaxException e) {
      // Reported as a fault of the definition.
    }
  }

  private static void addFields(JsonNode properties, Set<String> fields) {
    fields.addAll(Json.keys(properties));
    properties.forEach(
        field -> field.findValues("properties").forEach(inner -> addFields(inner, fields)));
  }
}
