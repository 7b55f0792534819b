#include "tgraph/models.h"

static bool has_text(const wds_term *term, const char *text)
{
  Str own;
  own.at = wds_term_text(term, &own.n);
  return wd_str_equal(own, wd_str(text));
}

START_TEST(a_mapping_keeps_its_order_and_replaces_terms)
{
  wds_term *const a = term_of(IRI(1));
  wds_term *const b = term_of(7);
  wds_mapping *mapping = NULL;
  ASSERT_OK(wds_mapping_new(test_ctx, &mapping));
  ASSERT_OK(wds_mapping_set(test_ctx, mapping, "y", 1, a));
  ASSERT_OK(wds_mapping_set(test_ctx, mapping, "x", 1, a));
  ASSERT_OK(wds_mapping_set(test_ctx, mapping, "y", 1, b));
  ASSERT_OK(wds_mapping_set(test_ctx, mapping, "y", 1, wds_mapping_get(mapping, "y", 1)));
  ASSERT_STATUS(wds_mapping_set(test_ctx, mapping, "?z", 2, a), WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("without its '?'");
  ASSERT_STATUS(wds_mapping_set(test_ctx, mapping, "", 0, a), WDS_BAD_ARGUMENT);

  wds_mapping *copy = NULL;
  ASSERT_OK(wds_mapping_copy(test_ctx, mapping, &copy));
  wds_mapping_clear(mapping);
  ck_assert(!wds_mapping_variable_count(mapping) && !wds_mapping_get(mapping, "x", 1));

  size_t length = 9;
  ck_assert_uint_eq(wds_mapping_variable_count(copy), 2);
  ck_assert(*wds_mapping_name(copy, 0, NULL) == 'y' &&
            wds_term_equals(wds_mapping_term(copy, 0), b));
  ck_assert(wds_term_equals(wds_mapping_get(copy, "x", 1), a));
  ck_assert(!wds_mapping_name(copy, 2, &length) && !length && !wds_mapping_term(copy, 2));

  wds_mapping_free(copy);
  wds_mapping_free(mapping);
  wds_term_free(b);
  wds_term_free(a);
}
END_TEST

START_TEST(triples_are_a_set_and_free_variables_come_first)
{
  const AtomTriple triples[] = {{{0, IRI(0), 5}}, {{5, 3, 3}}, {{0, IRI(0), 5}}};
  wds_tgraph *const tgraph = tgraph_of_triples(triples, 3, 1);
  ck_assert_uint_eq(wds_tgraph_triple_count(tgraph), 2);
  ck_assert_uint_eq(wds_tgraph_variable_count(tgraph), 3);
  ck_assert_uint_eq(wds_tgraph_free_variable_count(tgraph), 2);
  ck_assert(has_text(wds_tgraph_variable(tgraph, 0), "?v5"));
  ck_assert(has_text(wds_tgraph_variable(tgraph, 2), "?v0"));
  ck_assert(has_text(wds_tgraph_term(tgraph, 0, 1), "<urn:c0>"));
  ck_assert(!wds_tgraph_variable(tgraph, 3));
  ck_assert(!wds_tgraph_term(tgraph, 2, 0) && !wds_tgraph_term(tgraph, 0, 3));
  wds_tgraph_free(tgraph);
}
END_TEST

START_TEST(a_builder_goes_on_after_an_error_and_after_finishing)
{
  wds_term *const variable = term_of(0);
  wds_term *literal = NULL;
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *tgraph = NULL;
  ASSERT_OK(wds_term_new_literal(test_ctx, "a\n\"b", 4, NULL, 0, &literal));
  ASSERT_OK(wds_tgraph_builder_new(test_ctx, &builder));
  ASSERT_OK(wds_tgraph_builder_finish(test_ctx, builder, &tgraph));
  ck_assert_uint_eq(wds_tgraph_triple_count(tgraph), 0);
  wds_tgraph_free(tgraph);

  ASSERT_OK(wds_tgraph_builder_distinguish(test_ctx, builder, "v0", 2));
  ASSERT_STATUS(wds_tgraph_builder_finish(test_ctx, builder, &tgraph), WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("?v0 is not among the variables");
  ck_assert(!tgraph);

  ASSERT_OK(wds_tgraph_builder_add(test_ctx, builder, variable, variable, literal));
  ASSERT_OK(wds_tgraph_builder_finish(test_ctx, builder, &tgraph));
  wds_tgraph_builder_free(builder);
  Str value;
  value.at = wds_term_value(wds_tgraph_term(tgraph, 0, 2), &value.n);
  ck_assert(wd_str_equal(value, STR("a\n\"b")));

  wds_tgraph_free(tgraph);
  wds_term_free(literal);
  wds_term_free(variable);
}
END_TEST

static bool share_a_triple(const Model *model, AtomId a, AtomId b)
{
  for (size_t i = 0; i < model->count; ++i) {
    const AtomId *const at = model->triples[i].at;
    if ((at[0] == a || at[1] == a || at[2] == a) && (at[0] == b || at[1] == b || at[2] == b)) {
      return true;
    }
  }
  return false;
}

START_TEST(the_gaifman_graph_joins_free_variables_that_share_a_triple)
{
  for (uint64_t round = 0, seed = 1; round < 300; ++round) {
    const Model model = model_random(&seed, 8, test_random(&seed, 20));
    wds_tgraph *const tgraph = tgraph_of(&model);
    wds_ugraph *gaifman = NULL;
    ASSERT_OK(wds_tgraph_gaifman(test_ctx, tgraph, &gaifman));
    const uint32_t n = wds_tgraph_free_variable_count(tgraph);
    ASSERT(wds_ugraph_vertex_count(gaifman) == n);
    for (uint32_t i = 0; i < n * n; ++i) {
      const AtomId a = atom_of(wds_tgraph_variable(tgraph, i / n));
      const AtomId b = atom_of(wds_tgraph_variable(tgraph, i % n));
      ASSERT(wds_ugraph_has_edge(gaifman, i / n, i % n) ==
             (a != b && share_a_triple(&model, a, b)));
    }

    uint32_t lower = 0;
    uint32_t plain = 0;
    uint32_t width = 0;
    ASSERT_OK(wds_treewidth_exact(test_ctx, gaifman, &lower, &plain, NULL));
    ASSERT_OK(wds_tgraph_treewidth(test_ctx, tgraph, &lower, &width));
    ASSERT(lower == width && width == MAX(plain, 1));
    wds_ugraph_free(gaifman);
    wds_tgraph_free(tgraph);
  }
}
END_TEST

static wds_status rebuild(wds_context *ctx, void *payload)
{
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *tgraph = NULL;
  uint32_t lower = 0;
  uint32_t upper = UINT32_MAX;
  TRY(wds_tgraph_builder_new(ctx, &builder));
  wds_status status = wds_tgraph_builder_add_tgraph(ctx, builder, payload);
  status = status ? status : wds_tgraph_builder_distinguish(ctx, builder, "v1", 2);
  status = status ? status : wds_tgraph_builder_finish(ctx, builder, &tgraph);
  status = status ? status : wds_tgraph_treewidth(ctx, tgraph, &lower, &upper);
  ASSERT(lower <= 3 && upper >= 3 && (status || lower == upper));
  wds_tgraph_free(tgraph);
  wds_tgraph_builder_free(builder);
  return status;
}

static wds_status copy_mapping(wds_context *ctx, void *payload)
{
  wds_mapping *copy = NULL;
  TRY(wds_mapping_copy(ctx, payload, &copy));
  ASSERT(wds_mapping_variable_count(copy) == MODEL_VARIABLES);
  wds_mapping_free(copy);
  return WDS_OK;
}

START_TEST(failures_are_clean)
{
  Model model = {.fixed = 1};
  model_add_clique(&model, 0, 5, IRI(0), false);
  wds_tgraph *const tgraph = tgraph_of(&model);
  test_sweep(rebuild, tgraph);
  wds_tgraph_free(tgraph);

  wds_mapping *const mapping = mapping_of(&(Values){{0}});
  test_sweep(copy_mapping, mapping);
  wds_mapping_free(mapping);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, a_mapping_keeps_its_order_and_replaces_terms);
  tcase_add_test(tests, triples_are_a_set_and_free_variables_come_first);
  tcase_add_test(tests, a_builder_goes_on_after_an_error_and_after_finishing);
  tcase_add_test(tests, the_gaifman_graph_joins_free_variables_that_share_a_triple);
  tcase_add_test(tests, failures_are_clean);
}
