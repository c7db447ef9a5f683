/** What a tool accepts: its own definition, curated rules, contracts and packs. */
@NullMarked
package dev.toolguardrails.schema;

import org.jspecify.annotations.NullMarked;
