#include "exec/fixture.h"

#define NAMESPACE "http://example.org/"
#define PROLOGUE "PREFIX : <" NAMESPACE ">\n"

wds_graph *load(const char *data)
{
  Buffer text = {0};
  ADD(&text, PROLOGUE "%s", data);
  wds_graph *const graph = graph_from_text(WDS_SYNTAX_TRIG, wd_buffer_str(&text));
  wd_vec_free(&text);
  return graph;
}

wds_status try_prepare(wds_context *ctx, const char *query, const wds_graph *graph,
                       wds_statement **statement)
{
  Buffer text = {0};
  wds_query *parsed = NULL;
  ADD(&text, PROLOGUE "%s", query);
  wds_status status = wds_query_parse(ctx, text.at, text.n, &parsed);
  status = status ? status : wds_statement_prepare(ctx, parsed, graph, statement);
  wds_query_free(parsed);
  wd_vec_free(&text);
  return status;
}

wds_statement *prepare(const char *query, const wds_graph *graph)
{
  wds_statement *statement = NULL;
  ASSERT_OK(try_prepare(test_ctx, query, graph, &statement));
  return statement;
}

void bind(wds_statement *statement, const char *name, const char *term)
{
  wds_term *value = NULL;
  if (term) {
    const wds_query *const query = wds_statement_query(statement);
    ASSERT_OK(wds_query_parse_term(test_ctx, query, term, strlen(term), &value));
  }
  ASSERT_OK(wds_statement_bind(test_ctx, statement, name, strlen(name), value));
  wds_term_free(value);
}

static Str short_name(const wds_term *term)
{
  Str value = STR("-");
  if (term && wds_term_type(term) == WDS_TERM_BLANK) {
    value = STR("_");
  } else if (term) {
    value.at = wds_term_value(term, &value.n);
  }
  return wd_str_starts_with(value, STR(NAMESPACE)) ? wd_str_slice(value, strlen(NAMESPACE), value.n)
                                                   : value;
}

wds_status read_rows(wds_context *ctx, wds_statement *statement, Buffer *rows)
{
  ADD(rows, "%s", "");
  for (;;) {
    bool found = false;
    TRY(wds_statement_step(ctx, statement, &found));
    if (!found) {
      return WDS_OK;
    }

    for (uint32_t c = 0; c < wds_statement_column_count(statement); ++c) {
      const Str name = short_name(wds_statement_term(statement, c));
      ADD(rows, "%s%.*s", c ? " " : "", STR_ARG(name));
    }
    ADD(rows, "|");
  }
}

void assert_rows(wds_statement *statement, const char *expected)
{
  Buffer rows = {0};
  ASSERT_OK(read_rows(test_ctx, statement, &rows));
  ck_assert_str_eq(rows.at, expected);
  wd_vec_free(&rows);
}

uint64_t count_rows(const char *query, const wds_graph *graph, uint64_t *work)
{
  const uint64_t before = test_ctx->work;
  wds_statement *const statement = prepare(query, graph);
  for (uint32_t count = 1; count;) {
    ASSERT_OK(wds_statement_step_batch(test_ctx, statement, &count));
  }

  const uint64_t rows = wds_statement_row_count(statement);
  wds_statement_free(statement);
  if (work) {
    *work = test_ctx->work - before;
  }
  return rows;
}

void assert_explains(wds_statement *statement, const char *part)
{
  wds_output *output = NULL;
  ASSERT_OK(wds_output_new_memory(test_ctx, &output));
  ASSERT_OK(wds_statement_explain(test_ctx, statement, output));
  const char *const text = wds_output_bytes(output, NULL);
  ck_assert_msg(strstr(text, part), "no \"%s\" in:\n%.1500s", part, text);
  wds_output_free(output);
}
