package dev.toolguardrails.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.AnnotationBasedArgumentsProvider;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/**
 * Runs a test for each row of a table. Bars separate cells; an empty cell repeats the one above.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@ArgumentsSource(Table.Rows.class)
@interface Table {
  String value();

  final class Rows extends AnnotationBasedArgumentsProvider<Table> {
    @Override
    protected Stream<Arguments> provideArguments(
        ParameterDeclarations parameters, ExtensionContext context, Table table) {
      List<Arguments> rows = new ArrayList<>();
      String[] cells = new String[parameters.getAll().size()];
      for (String line : table.value().lines().toList()) {
        String[] written = line.split("\\|", -1);
        assertThat(written).as(line).hasSameSizeAs(cells);
        Arrays.setAll(cells, i -> written[i].isBlank() ? cells[i] : written[i].strip());
        rows.add(Arguments.of((Object[]) cells.clone()));
      }
      return rows.stream();
    }
  }
}
