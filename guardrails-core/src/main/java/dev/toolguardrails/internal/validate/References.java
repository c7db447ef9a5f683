package dev.toolguardrails.internal.validate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Resolves {@code $ref} inside one document. Nothing is ever fetched. */
final class References {
  private static final String ROOT_ADDRESS = "schema://tool/root";
  private static final Set<String> DATA = Set.of("const", "enum", "default", "examples");
  private static final Set<String> NAMED_SCHEMAS =
      Set.of(
          "properties",
          "patternProperties",
          "$defs",
          "definitions",
          "dependentSchemas",
          "dependencies");

  /** A subschema and where it stands in the document. */
  record Target(JsonNode node, Location at) {}

  private final Map<String, Target> byAddress = new HashMap<>();
  private final IdentityHashMap<JsonNode, String> bases = new IdentityHashMap<>();
  private final boolean legacy;

  References(JsonNode document, boolean legacy) {
    this.legacy = legacy;
    byAddress.put(ROOT_ADDRESS, new Target(document, Location.ROOT));
    index(document, Location.ROOT, ROOT_ADDRESS);
  }

  /**
   * The target of a schema's {@code $ref}.
   *
   * @throws IllegalArgumentException saying why there is none
   */
  Target resolve(JsonNode schema) {
    String reference = schema.path("$ref").asText();
    String address = absolute(bases.getOrDefault(schema, ROOT_ADDRESS), reference);
    Target target = byAddress.get(address);
    if (target == null) {
      throw new IllegalArgumentException(
          Text.quote(reference, 120) + " is a remote reference, which is not supported");
    }
    String fragment = decoded(fragment(reference));
    if (fragment.startsWith("/")) {
      target = follow(target, fragment);
    } else if (!fragment.isEmpty()) {
      target = byAddress.get(address + "#" + fragment);
    }
    if (target == null || target.node.isMissingNode()) {
      throw new IllegalArgumentException(Text.quote(reference, 120) + " points to nothing");
    }
    return target;
  }

  private void index(JsonNode node, Location at, String outerBase) {
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      index(node.get(i), at.item(i), outerBase);
    }
    if (!node.isObject()) {
      return;
    }
    String base = register(new Target(node, at), outerBase);
    bases.put(node, base);
    for (Map.Entry<String, JsonNode> keyword : node.properties()) {
      Location under = at.field(keyword.getKey());
      if (NAMED_SCHEMAS.contains(keyword.getKey())) {
        keyword
            .getValue()
            .properties()
            .forEach(named -> index(named.getValue(), under.field(named.getKey()), base));
      } else if (!DATA.contains(keyword.getKey())) {
        index(keyword.getValue(), under, base);
      }
    }
  }

  /** Notes the addresses that a schema gives itself, and returns its base. */
  private String register(Target schema, String outerBase) {
    JsonNode id = schema.node.path(legacy && !schema.node.has("$id") ? "id" : "$id");
    String base = outerBase;
    if (id.isTextual() && !(legacy && schema.node.has("$ref") && !schema.at.isRoot())) {
      base = absolute(outerBase, id.textValue());
      byAddress.putIfAbsent(base, schema);
      byAddress.putIfAbsent(base + "#" + fragment(id.textValue()), schema);
    }
    for (String anchor : List.of("$anchor", "$dynamicAnchor")) {
      if (schema.node.path(anchor).isTextual()) {
        byAddress.putIfAbsent(base + "#" + schema.node.get(anchor).textValue(), schema);
      }
    }
    return base;
  }

  private static Target follow(Target from, String pointer) {
    Target target = from;
    for (String token : pointer.substring(1).split("/", -1)) {
      String key = token.replace("~1", "/").replace("~0", "~");
      Location step =
          target.node.isArray() && key.matches("[0-9]{1,9}")
              ? Location.ROOT.item(Integer.parseInt(key))
              : Location.ROOT.field(key);
      target = new Target(step.in(target.node), target.at.resolve(step));
    }
    return target;
  }

  private static String absolute(String base, String reference) {
    String address =
        reference.contains("#") ? reference.substring(0, reference.indexOf('#')) : reference;
    try {
      return address.isEmpty()
          ? base
          : new URI(base).resolve(new URI(address)).toString().replace(":///", ":/");
    } catch (URISyntaxException e) {
      return address;
    }
  }

  private static String fragment(String reference) {
    return reference.contains("#") ? reference.substring(reference.indexOf('#') + 1) : "";
  }

  private static String decoded(String fragment) {
    try {
      return URLDecoder.decode(fragment.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return fragment;
    }
  }
}
