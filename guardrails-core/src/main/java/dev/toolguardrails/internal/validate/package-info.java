/** The one validator: a compiled schema and arguments give faults. Not API. */
@NullMarked
package dev.toolguardrails.internal.validate;

import org.jspecify.annotations.NullMarked;
