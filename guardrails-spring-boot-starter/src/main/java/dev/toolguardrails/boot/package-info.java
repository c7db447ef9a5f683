/** The guard in Spring Boot: having this module on the class path is the whole set-up. */
@NullMarked
package dev.toolguardrails.boot;

import org.jspecify.annotations.NullMarked;
