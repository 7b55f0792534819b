// Failures in the midst of a whole run, where each module works on what another has made.

#include "support/support.h"

#include "base/vec.h"

#include <wdsparql/wdsparql.h>

/// Returns if `call` fails, having checked that it cleared the handle that it was to make.
#define MAKE(handle, call)           \
  do {                               \
    (handle) = (void *)&run->ctx;    \
    const wds_status made_ = (call); \
    ASSERT(!made_ || !(handle));     \
    TRY(made_);                      \
  } while (0)

typedef struct {
  wds_context *ctx;
  wds_input *input;
  wds_graph_builder *builder;
  wds_graph *loaded;
  wds_output *snapshot;
  wds_graph *graph;
  wds_query *query;
  wds_analysis *analysis;
  wds_query *minimized;
  wds_forest *forest;
  wds_checker *checker;
  wds_term *term;
  wds_mapping *mapping;
  wds_verdict *verdict;
  wds_statement *statement;
  wds_output *rows;
} Run;

typedef struct {
  Str data;
  Str rows;
} Case;

static wds_status load_and_save(Run *run, Str data)
{
  wds_context *const ctx = run->ctx;
  MAKE(run->input, wds_input_new_memory(ctx, data.at, data.n, &run->input));
  MAKE(run->builder, wds_graph_builder_new(ctx, &run->builder));
  TRY(wds_graph_builder_load(ctx, run->builder, run->input, WDS_SYNTAX_AUTO, NULL));
  MAKE(run->loaded, wds_graph_builder_finish(ctx, run->builder, &run->loaded));
  MAKE(run->snapshot, wds_output_new_memory(ctx, &run->snapshot));
  TRY(wds_graph_save(ctx, run->loaded, run->snapshot));

  size_t size = 0;
  const char *const bytes = wds_output_bytes(run->snapshot, &size);
  MAKE(run->graph, wds_graph_open_memory(ctx, bytes, size, WDS_SNAPSHOT_VERIFY, &run->graph));
  return WDS_OK;
}

static wds_status analyse(Run *run)
{
  wds_context *const ctx = run->ctx;
  const Str text = STR("PREFIX : <e:> SELECT * { ?x :p :b, :b OPTIONAL { ?x :q ?y } } ORDER BY ?x");
  MAKE(run->query, wds_query_parse(ctx, text.at, text.n, &run->query));
  MAKE(run->analysis, wds_analysis_new(ctx, run->query, &run->analysis));
  ASSERT(wds_analysis_upper_bound(run->analysis, WDS_WIDTH_DOMINATION) == 1);
  MAKE(run->minimized, wds_query_minimize(ctx, run->query, &run->minimized));
  return WDS_OK;
}

static wds_status check(Run *run)
{
  wds_context *const ctx = run->ctx;
  MAKE(run->forest, wds_forest_new_query(ctx, run->minimized, &run->forest));
  MAKE(run->checker, wds_checker_new(ctx, run->forest, run->graph, &run->checker));
  MAKE(run->term, wds_query_parse_term(ctx, run->query, ":a", 2, &run->term));
  MAKE(run->mapping, wds_mapping_new(ctx, &run->mapping));
  TRY(wds_mapping_set(ctx, run->mapping, "x", 1, run->term));
  MAKE(run->verdict, wds_checker_check(ctx, run->checker, run->mapping, &run->verdict));
  ASSERT(wds_verdict_finding(run->verdict, 0) == WDS_FINDING_EXTENSION);
  return WDS_OK;
}

static wds_status query(Run *run, Str expected)
{
  wds_context *const ctx = run->ctx;
  MAKE(run->statement, wds_statement_prepare(ctx, run->minimized, run->graph, &run->statement));
  MAKE(run->rows, wds_output_new_memory(ctx, &run->rows));
  TRY(wds_results_write(ctx, run->statement, WDS_RESULTS_CSV, run->rows));

  Str rows;
  rows.at = wds_output_bytes(run->rows, &rows.n);
  ASSERT(wd_str_equal(rows, expected));
  return WDS_OK;
}

static wds_status run_whole(wds_context *ctx, void *payload)
{
  const Case *const c = payload;
  Run run = {ctx};
  wds_status status = load_and_save(&run, c->data);
  status = status ? status : analyse(&run);
  status = status ? status : check(&run);
  status = status ? status : query(&run, c->rows);

  // Parents go before their children, but for the snapshot, whose bytes the graph borrows.
  wds_input_free(run.input);
  wds_graph_builder_free(run.builder);
  wds_graph_free(run.loaded);
  wds_graph_free(run.graph);
  wds_query_free(run.query);
  wds_analysis_free(run.analysis);
  wds_query_free(run.minimized);
  wds_forest_free(run.forest);
  wds_checker_free(run.checker);
  wds_term_free(run.term);
  wds_mapping_free(run.mapping);
  wds_verdict_free(run.verdict);
  wds_statement_free(run.statement);
  wds_output_free(run.rows);
  wds_output_free(run.snapshot);
  return status;
}

START_TEST(survives_every_failure)
{
  test_sweep(run_whole, &(Case){STR("PREFIX : <e:> :c :p :b . :a :p :b ; :q 'A' ."),
                                STR("x,y\r\ne:a,A\r\ne:c,\r\n")});
}

static void add_repeated(Buffer *text, Str before, Str piece, Str after)
{
  ASSERT_OK(wd_buffer_add(test_ctx, text, before));
  for (size_t i = 0; i < LONG_TEXT; ++i) {
    ASSERT_OK(wd_buffer_add(test_ctx, text, piece));
  }
  ASSERT_OK(wd_buffer_add(test_ctx, text, after));
}

/// Long terms are gone through in stretches, and pieces of three bytes lie across their ends.
START_TEST(a_long_term_comes_through_whole)
{
  static const char *const pieces[][2] = {{"\u20AC", "\u20AC"}, {"a\\t", "a\t"}};
  Buffer data = {0};
  Buffer rows = {0};
  add_repeated(&data, _i / 2 ? STR("PREFIX : <e:> :a :q \"") : STR("<e:a> <e:q> \""),
               wd_str(pieces[_i % 2][0]), STR(",\" .\n<e:a> <e:p> <e:b> .\n"));
  add_repeated(&rows, STR("x,y\r\ne:a,\""), wd_str(pieces[_i % 2][1]), STR(",\"\r\n"));
  ASSERT_OK(run_whole(test_ctx, &(Case){wd_buffer_str(&data), wd_buffer_str(&rows)}));
  wd_vec_free(&data);
  wd_vec_free(&rows);
}

START_TEST(a_long_term_can_be_stopped_midway)
{
  Buffer text = {0};
  add_repeated(&text, STR(""), STR("abc"), STR(""));
  wds_context_cancel(test_ctx);

  wds_term *term = NULL;
  Buffer copy = {0};
  ASSERT_STATUS(wds_term_new_literal(test_ctx, text.at, text.n, NULL, 0, &term), WDS_CANCELLED);
  ASSERT_STATUS(wd_buffer_add(test_ctx, &copy, wd_buffer_str(&text)), WDS_CANCELLED);
  ck_assert(!term && !copy.n);
  wd_vec_free(&copy);
  wd_vec_free(&text);
}

void add_tests(TCase *tests)
{
  tcase_add_test(tests, survives_every_failure);
  tcase_add_loop_test(tests, a_long_term_comes_through_whole, 0, 4);
  tcase_add_test(tests, a_long_term_can_be_stopped_midway);
}
