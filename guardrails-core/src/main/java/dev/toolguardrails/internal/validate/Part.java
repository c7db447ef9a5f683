package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;

/** One schema object of a definition: as it is written, where it stands, and as it compiled. */
record Part(ObjectNode node, Location at, Schema schema) {}
