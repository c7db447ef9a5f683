/** A Spring Boot application in which nothing but a dependency and a file mentions the guard. */
@NullMarked
package dev.toolguardrails.examples.spring;

import org.jspecify.annotations.NullMarked;
