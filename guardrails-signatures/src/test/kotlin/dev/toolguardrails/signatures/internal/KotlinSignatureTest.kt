package dev.toolguardrails.signatures.internal

import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.CsvSource

class KotlinSignatureTest {
  data class Search(
      val query: String,
      val site: String?,
      val isExact: Boolean,
      val limit: Int = 10,
      val sort: String = "date",
  )

  data class Options(val depth: Int = 1, val tags: List<String?> = listOf())

  interface Tools {
    fun search(v: Search)

    fun options(v: List<Options>)

    fun nullable(a: String?, b: Int?, c: String)

    fun defaulted(a: String = "never applied")

    suspend fun suspended(a: String?)
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          search    | {"v":{"query":"q","isExact":true}}             | Search(query=q, site=null, isExact=true, limit=10, sort=date)
          search    | {"v":{"query":"q","isExact":true,"sort":null}} | Search(query=q, site=null, isExact=true, limit=10, sort=date)
          search    | {"v":{"isExact":true}}                         | /v/query MISSING_REQUIRED_FIELD
          search    | {"v":{"query":"q"}}                            | /v/isExact MISSING_REQUIRED_FIELD
          options   | {"v":[{},{"tags":[null]}]}                     | [Options(depth=1, tags=[]), Options(depth=1, tags=[null])]
          options   | {"v":[{"depth":1.5}]}                          | /v/0/depth INVALID_FIELD_TYPE
          nullable  | {"c":"x"}                                      | null, null, x
          nullable  | {}                                             | /c MISSING_REQUIRED_FIELD
          defaulted | {}                                             | /a MISSING_REQUIRED_FIELD
          suspended | {"a":"x"}                                      | x, null""",
  )
  fun goesByNullablesAndDefaults(tool: String, arguments: String, outcome: String) {
    for (binder in Binder.values()) {
      assertThat(binder.call(Tools::class.java, tool, arguments)).`as`(binder.name).isEqualTo(outcome)
    }
  }
}
