#include "forest/queries.h"

#include "base/set.h"

#include <wdsparql/statement.h>

wds_query *query_of(const char *head, const char *pattern)
{
  Buffer text = {0};
  ADD(&text, "PREFIX : <e:> %s {\n%s }", head, pattern);
  wds_query *const query = query_from_text(wd_buffer_str(&text));
  wd_vec_free(&text);
  return query;
}

wds_forest *forest_of(const char *pattern)
{
  wds_query *const query = query_of("SELECT *", pattern);
  wds_forest *forest = NULL;
  const wds_status status = wds_forest_new_skeleton(test_ctx, query, &forest);
  ASSERT_STATUS(status, forest ? WDS_OK : WDS_NOT_WELL_DESIGNED);
  wds_query_free(query);
  return forest;
}

wds_tgraph *tgraph_of(const char *triples)
{
  wds_query *const query = query_of("ASK", triples);
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *tgraph = NULL;
  ASSERT_OK(wds_tgraph_builder_new(test_ctx, &builder));
  ASSERT_OK(wds_tgraph_builder_add_query(test_ctx, builder, query));
  ASSERT_OK(wds_tgraph_builder_finish(test_ctx, builder, &tgraph));
  wds_tgraph_builder_free(builder);
  wds_query_free(query);
  return tgraph;
}

void assert_triples(const wds_tgraph *tgraph, const char *expected)
{
  Buffer text = {0};
  for (uint32_t i = 0; i < 3 * wds_tgraph_triple_count(tgraph); ++i) {
    size_t length = 0;
    const char *const term = wds_term_text(wds_tgraph_term(tgraph, i / 3, i % 3), &length);
    ADD(&text, "%.*s %s", (int)length, term, i % 3 == 2 ? ". " : "");
  }
  ck_assert_str_eq(text_of(&text), expected);
  wd_vec_free(&text);
}

wds_graph *random_graph(uint64_t *state)
{
  static const char *const iris[] = {"e:a", "e:b", "e:c", "e:p", "e:q"};
  wds_term *terms[COUNT_OF(iris)];
  for (size_t i = 0; i < COUNT_OF(iris); ++i) {
    ASSERT_OK(wds_term_new_iri(test_ctx, iris[i], 3, &terms[i]));
  }

  wds_graph_builder *builder = NULL;
  wds_graph *graph = NULL;
  const uint32_t density = 2 + test_random(state, 5);
  ASSERT_OK(wds_graph_builder_new(test_ctx, &builder));
  for (size_t i = 0; i < 36; ++i) {
    if (test_random(state, 8) < density) {
      ASSERT_OK(wds_graph_builder_add(test_ctx, builder, terms[i % 3], terms[3 + i / 9 % 2],
                                      terms[i / 3 % 3], i < 18 ? NULL : terms[0]));
    }
  }
  ASSERT_OK(wds_graph_builder_finish(test_ctx, builder, &graph));

  wds_graph_builder_free(builder);
  for (size_t i = 0; i < COUNT_OF(iris); ++i) {
    wds_term_free(terms[i]);
  }
  return graph;
}

/// Sums up a bag of rows, in a way that neither their order nor that of the columns changes.
static uint64_t digest(const wds_query *query, const wds_graph *graph)
{
  wds_statement *statement = NULL;
  uint64_t sum = 0;
  bool found = false;
  ASSERT_OK(wds_statement_prepare(test_ctx, query, graph, &statement));
  ASSERT_OK(wds_statement_step(test_ctx, statement, &found));
  while (found) {
    uint64_t row = 0;
    for (uint32_t i = 0; i < wds_statement_column_count(statement); ++i) {
      const wds_term *const term = wds_statement_term(statement, i);
      Str name;
      Str text = STR("");
      name.at = wds_statement_column_name(statement, i, &name.n);
      text.at = term ? wds_term_text(term, &text.n) : text.at;
      row += wd_hash_bytes(text.at, text.n, wd_hash_bytes(name.at, name.n, 0));
    }
    sum += wd_hash_bytes(&row, sizeof row, 0);
    ASSERT_OK(wds_statement_step(test_ctx, statement, &found));
  }
  wds_statement_free(statement);
  return sum;
}

bool same_bag(const wds_query *a, const wds_query *b, const wds_graph *graph)
{
  return digest(a, graph) == digest(b, graph);
}
