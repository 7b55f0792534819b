// Builders and lookups, through the public API.

#include "quads.h"

enum {
  A,
  B,
  P,
  TEXT,
  BLANK,
  G,
  H,
  EMPTY,
  ABSENT,
  VARIABLE,
  ANY,
};

static wds_term *terms[ANY + 1];

static const size_t sample[][4] = {
    {A, P, B, ANY}, {A, P, TEXT, ANY}, {A, P, B, ANY},  {BLANK, P, B, ANY},
    {A, P, B, G},   {A, P, B, H},      {B, P, TEXT, G},
};

static void make_terms(void)
{
  static const char *const texts[ANY] = {"<x:a>", "<x:b>", "<x:p>",     "\"1\\n2\"",  "_:n",
                                         "<x:g>", "_:h",   "<x:empty>", "<x:absent>", "?v"};
  for (size_t i = 0; i < ANY; ++i) {
    ASSERT_OK(wds_term_parse(test_ctx, texts[i], strlen(texts[i]), &terms[i]));
  }
}

static void free_terms(void)
{
  for (size_t i = 0; i < ANY; ++i) {
    wds_term_free(terms[i]);
  }
}

static wds_status add(wds_context *ctx, wds_graph_builder *builder, const size_t quad[4])
{
  return wds_graph_builder_add(ctx, builder, terms[quad[0]], terms[quad[1]], terms[quad[2]],
                               terms[quad[3]]);
}

static wds_graph *sample_graph(void)
{
  wds_graph_builder *builder = NULL;
  wds_graph *graph = NULL;
  ASSERT_OK(wds_graph_builder_new(test_ctx, &builder));
  for (size_t i = 0; i < COUNT_OF(sample); ++i) {
    ASSERT_OK(add(test_ctx, builder, sample[i]));
  }
  ASSERT_OK(wds_graph_builder_add_name(test_ctx, builder, terms[EMPTY]));
  ASSERT_OK(wds_graph_builder_finish(test_ctx, builder, &graph));
  wds_graph_builder_free(builder);
  return graph;
}

/// Counts matches both ways, which must agree.
static uint64_t count(const wds_graph *graph, size_t s, size_t p, size_t o, wds_scope scope,
                      size_t g)
{
  uint64_t counted = 0;
  wds_graph_cursor *cursor = NULL;
  ASSERT_OK(
      wds_graph_count(test_ctx, graph, terms[s], terms[p], terms[o], scope, terms[g], &counted));
  ASSERT_OK(wds_graph_cursor_new(test_ctx, graph, terms[s], terms[p], terms[o], scope, terms[g],
                                 &cursor));

  uint64_t listed = 0;
  for (bool found = true; found; listed += found) {
    ASSERT_OK(wds_graph_cursor_step(test_ctx, cursor, &found));
    ASSERT(!wds_graph_cursor_subject(cursor) == !found);
    ASSERT(!wds_graph_cursor_graph_name(cursor) == (!found || scope == WDS_SCOPE_DEFAULT));
  }
  wds_graph_cursor_free(cursor);
  ck_assert_uint_eq(counted, listed);
  return counted;
}

START_TEST(lookups_search_the_graphs_asked_for)
{
  make_terms();
  wds_graph *const graph = sample_graph();
  ck_assert_uint_eq(wds_graph_triple_count(graph), 3);
  ck_assert_uint_eq(wds_graph_quad_count(graph), 3);
  ck_assert_uint_eq(wds_graph_term_count(graph), 8);
  ck_assert_uint_eq(count(graph, ANY, ANY, ANY, WDS_SCOPE_DEFAULT, ANY), 3);
  ck_assert_uint_eq(count(graph, ANY, P, B, WDS_SCOPE_DEFAULT, ANY), 2);
  ck_assert_uint_eq(count(graph, TEXT, ANY, ANY, WDS_SCOPE_DEFAULT, ANY), 0);
  ck_assert_uint_eq(count(graph, A, ABSENT, ANY, WDS_SCOPE_DEFAULT, ANY), 0);
  ck_assert_uint_eq(count(graph, A, P, B, WDS_SCOPE_NAMED, ANY), 2);
  ck_assert_uint_eq(count(graph, ANY, ANY, ANY, WDS_SCOPE_NAMED, G), 2);
  ck_assert_uint_eq(count(graph, ANY, ANY, B, WDS_SCOPE_NAMED, G), 1);
  ck_assert_uint_eq(count(graph, ANY, ANY, TEXT, WDS_SCOPE_NAMED, H), 0);
  ck_assert_uint_eq(count(graph, ANY, ANY, ANY, WDS_SCOPE_NAMED, EMPTY), 0);
  ck_assert_uint_eq(count(graph, ANY, ANY, ANY, WDS_SCOPE_NAMED, ABSENT), 0);

  wds_term *name = NULL;
  ck_assert_uint_eq(wds_graph_name_count(graph), 3);
  for (size_t i = 0; i < 3; ++i) {
    ASSERT_OK(wds_graph_copy_name(test_ctx, graph, i, &name));
    ck_assert(wds_term_equals(name, terms[G + i]) && wds_graph_has_name(graph, name));
    wds_term_free(name);
  }
  ASSERT_STATUS(wds_graph_copy_name(test_ctx, graph, 3, &name), WDS_BAD_ARGUMENT);
  ck_assert(!name && !wds_graph_has_name(graph, terms[A]) &&
            !wds_graph_has_name(graph, terms[ABSENT]));
  wds_graph_free(graph);
  free_terms();
}
END_TEST

START_TEST(misuse_is_refused_and_changes_nothing)
{
  make_terms();
  wds_graph *const graph = sample_graph();
  wds_graph_builder *builder = NULL;
  ASSERT_OK(wds_graph_builder_new_from(test_ctx, graph, &builder));
  static const size_t bad[][4] = {
      {TEXT, P, A, ANY}, {ABSENT, BLANK, A, ANY}, {ABSENT, P, VARIABLE, ANY}, {ABSENT, P, A, TEXT}};
  static const char *const causes[] = {"a subject", "a predicate", "an object", "of a graph"};
  for (size_t i = 0; i < COUNT_OF(bad); ++i) {
    ASSERT_STATUS(add(test_ctx, builder, bad[i]), WDS_BAD_ARGUMENT);
    ASSERT_MESSAGE(causes[i]);
  }
  ASSERT_STATUS(wds_graph_builder_add_name(test_ctx, builder, terms[TEXT]), WDS_BAD_ARGUMENT);

  uint64_t n = 0;
  ASSERT_STATUS(
      wds_graph_count(test_ctx, graph, terms[VARIABLE], NULL, NULL, WDS_SCOPE_DEFAULT, NULL, &n),
      WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_graph_count(test_ctx, graph, NULL, NULL, NULL, WDS_SCOPE_DEFAULT, terms[G], &n),
                WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_graph_count(test_ctx, graph, NULL, NULL, NULL, (wds_scope)2, NULL, &n),
                WDS_BAD_ARGUMENT);

  wds_graph *copy = NULL;
  ASSERT_OK(wds_graph_builder_finish(test_ctx, builder, &copy));
  assert_identical(graph, copy);

  ASSERT_OK(wds_graph_builder_finish(test_ctx, builder, &copy));
  ck_assert_uint_eq(wds_graph_term_count(copy) + count(copy, A, ANY, ANY, WDS_SCOPE_NAMED, G), 0);
  wds_graph_free(copy);
  wds_graph_builder_free(builder);
  free_terms();
}
END_TEST

/// A builder whose call failed is finished under another context, and must hold what it held.
static wds_status extend(wds_context *ctx, void *payload)
{
  wds_graph_builder *builder = NULL;
  wds_graph *graph = NULL;
  TRY(wds_graph_builder_new_from(ctx, payload, &builder));
  const wds_status added = add(ctx, builder, (size_t[]){ABSENT, P, A, ANY});
  const wds_status status = added ? added : wds_graph_builder_finish(ctx, builder, &graph);
  if (graph || !wds_graph_builder_finish(test_ctx, builder, &graph)) {
    ASSERT(wds_graph_triple_count(graph) == 3U + !added && wds_graph_quad_count(graph) == 3);
    ASSERT(wds_graph_term_count(graph) == 8U + !added && wds_graph_name_count(graph) == 3);
  }
  wds_graph_builder_free(builder);
  wds_graph_free(graph);
  return status;
}

/// A step that failed loses no match, and the cursor outlives the caller's hold on its graph.
static wds_status look_up(wds_context *ctx, void *payload)
{
  (void)payload;
  wds_graph *const graph = sample_graph();
  wds_graph_cursor *cursor = NULL;
  wds_status status =
      wds_graph_cursor_new(ctx, graph, terms[B], NULL, NULL, WDS_SCOPE_NAMED, NULL, &cursor);
  wds_graph_free(graph);
  TRY(status);

  bool found = false;
  status = wds_graph_cursor_step(ctx, cursor, &found);
  ASSERT_OK(status ? wds_graph_cursor_step(test_ctx, cursor, &found) : WDS_OK);
  ASSERT(found && wds_term_equals(wds_graph_cursor_predicate(cursor), terms[P]));
  ASSERT(wd_str_equal(wds_graph_cursor_object(cursor)->value, STR("1\n2")));
  ASSERT(wds_term_equals(wds_graph_cursor_graph_name(cursor), terms[G]));
  wds_graph_cursor_free(cursor);
  return status;
}

START_TEST(survives_every_failure)
{
  make_terms();
  wds_graph *const graph = sample_graph();
  test_sweep(extend, graph);
  test_sweep(look_up, NULL);
  wds_graph_free(graph);
  free_terms();
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, lookups_search_the_graphs_asked_for);
  tcase_add_test(tests, misuse_is_refused_and_changes_nothing);
  tcase_add_test(tests, survives_every_failure);
}
