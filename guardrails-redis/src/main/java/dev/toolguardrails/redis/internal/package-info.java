/** Not API: public only because {@link java.util.ServiceLoader} needs it to be. */
@NullMarked
package dev.toolguardrails.redis.internal;

import org.jspecify.annotations.NullMarked;
