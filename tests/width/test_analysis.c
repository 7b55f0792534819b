// Analyses of queries that are long, deep, or too hard for their limits.

#include "forest/queries.h"

#include <wdsparql/width.h>

#define TRIANGLE "OPTIONAL { ?y :r ?a . ?a :r ?b, ?c . ?b :r ?c }"

/// Analyses, draws and minimises a query, and returns its domination width or zero.
static wds_status process(wds_context *ctx, const wds_query *query, uint32_t *width)
{
  wds_analysis *analysis = NULL;
  wds_output *output = NULL;
  wds_query *smaller = NULL;
  wds_status s = wds_analysis_new(ctx, query, &analysis);
  s = s ? s : wds_output_new_memory(ctx, &output);
  for (wds_drawing drawing = WDS_DRAWING_TEXT; !s && drawing <= WDS_DRAWING_DOT; ++drawing) {
    s = wds_analysis_draw(ctx, analysis, drawing, output);
  }
  s = s ? s : wds_query_minimize(ctx, query, &smaller);
  if (!s) {
    *width = wds_analysis_upper_bound(analysis, WDS_WIDTH_DOMINATION);
    ASSERT(wds_analysis_lower_bound(analysis, WDS_WIDTH_DOMINATION) == *width);
    ASSERT(wds_analysis_is_exact(analysis) == (*width > 0) && !wds_analysis_status(analysis));
    ASSERT(!wds_analysis_upper_bound(analysis, 0));
  }
  wds_query_free(smaller);
  wds_output_free(output);
  wds_analysis_free(analysis);
  return s;
}

/// Returns the steps of work that a flat pattern of one shape takes.
static uint64_t work_on(int shape, int size)
{
  Buffer text = {0};
  ADD(&text, "%s", shape < 2 ? "{}" : "?x :p ?y .");
  for (int i = 0; i < size; ++i) {
    if (shape == 0) {
      ADD(&text, "UNION { ?x :p ?v%d OPTIONAL { ?x :q ?w%d } }", i, i);
    } else if (shape == 1) {
      ADD(&text, "UNION { ?x :p%d ?y " TRIANGLE " }", i);
    } else if (shape == 2) {
      ADD(&text, "OPTIONAL { ?x :p%d ?v%d }", i, i);
    } else if (shape == 3) {
      ADD(&text, "OPTIONAL { ?x :p ?v%d . ?v%d :p ?v%d }", i, i, i + 1);
    } else {
      ADD(&text, "?v%d :p ?v%d .", i, i + 1);
    }
  }

  static const uint32_t widths[] = {1, 2, 1, 0, 1};
  wds_query *const query = query_of("SELECT DISTINCT *", text_of(&text));
  const uint64_t before = test_ctx->work;
  uint32_t width = 0;
  ASSERT_OK(process(test_ctx, query, &width));
  ck_assert_uint_eq(width, widths[shape]);
  wds_query_free(query);
  wd_vec_free(&text);
  return test_ctx->work - before;
}

START_TEST(long_lists_take_linear_work)
{
  ck_assert_uint_lt(work_on(_i, 10000), 14 * work_on(_i, 1000));
}
END_TEST

static void process_deep(void *query)
{
  uint32_t width = 0;
  ASSERT_OK(process(test_ctx, query, &width));
  ASSERT(width == 1);
}

START_TEST(the_deepest_query_fits_a_small_stack)
{
  static const char *const brackets[][2] = {
      {"OPTIONAL {", "}"}, {"{", "} UNION {}"}, {"{ SELECT * {", "} }"}};
  const int depth = _i == 2 ? 127 : 255;
  Buffer text = {0};
  for (int i = 0; i < depth; ++i) {
    ADD(&text, "?v%d :p ?v%d, ?v%d %s ", i, i + 1, i + 1, brackets[_i][0]);
  }
  for (int i = 0; i < depth; ++i) {
    ADD(&text, "%s", brackets[_i][1]);
  }
  wds_query *const query = query_of("SELECT *", text_of(&text));
  test_on_small_stack(process_deep, query);
  wds_query_free(query);
  wd_vec_free(&text);
}
END_TEST

START_TEST(a_limit_leaves_bounds)
{
  // The triangle is dominated in each of 2^60 subtrees, and no shortcut shows it.
  Buffer text = {0};
  for (int tree = 0; tree < 3; ++tree) {
    ADD(&text, "%s { ?x :p ?y %s", tree ? "UNION" : "", tree ? "" : TRIANGLE);
    for (int i = 0; tree < 2 && i < 60; ++i) {
      ADD(&text, "OPTIONAL { ?x :p ?y . ?x :s%d ?v%d }", i, i);
    }
    ADD(&text, "}");
  }

  wds_query *const query = query_of("SELECT *", text_of(&text));
  wds_analysis *analysis = NULL;
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TIME, 1000));
  ASSERT_OK(wds_analysis_new(test_ctx, query, &analysis));
  ck_assert_int_eq(wds_analysis_status(analysis), WDS_TIME_LIMIT);
  ck_assert(!wds_analysis_is_exact(analysis));
  ck_assert_uint_eq(wds_analysis_lower_bound(analysis, WDS_WIDTH_DOMINATION), 1);
  ck_assert_uint_eq(wds_analysis_upper_bound(analysis, WDS_WIDTH_DOMINATION), 2);
  wds_analysis_free(analysis);
  wds_query_free(query);
  wd_vec_free(&text);
}
END_TEST

static wds_status process_any(wds_context *ctx, void *query)
{
  uint32_t width = 0;
  return process(ctx, query, &width);
}

START_TEST(any_failure_is_survived)
{
  wds_query *const query = query_of("ASK", _i ? "{ ?y :p 1 " TRIANGLE "} UNION {}"
                                              : "?x :p ?y OPTIONAL { ?x :q ?z } ?z :r 1");
  test_sweep(process_any, query);
  wds_query_free(query);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, long_lists_take_linear_work, 0, 5);
  tcase_add_loop_test(tests, the_deepest_query_fits_a_small_stack, 0, 3);
  tcase_add_test(tests, a_limit_leaves_bounds);
  tcase_add_loop_test(tests, any_failure_is_survived, 0, 2);
}
