/** Reads a guard's rules from a YAML or JSON file, once or whenever the file changes. */
@NullMarked
package dev.toolguardrails.config;

import org.jspecify.annotations.NullMarked;
