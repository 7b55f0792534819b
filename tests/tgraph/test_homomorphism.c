#include "base/set.h"
#include "tgraph/models.h"

/// Lists a cursor, checks that each mapping is a new homomorphism, frees it and returns how many.
static size_t drain(wds_homomorphisms *cursor, const Model *source, const Model *target)
{
  TupleSet seen = {.width = MODEL_VARIABLES};
  const wds_mapping *next = NULL;
  for (uint32_t count = 0;; ++count) {
    ASSERT_OK(wds_homomorphisms_step(test_ctx, cursor, &next));
    if (!next) {
      ASSERT_OK(wds_homomorphisms_step(test_ctx, cursor, &next));
      ASSERT(!next);
      wd_tuples_free(&seen);
      wds_homomorphisms_free(cursor);
      return count;
    }
    const Values values = values_of(next);
    uint32_t number = 0;
    ASSERT_OK(wd_tuples_add(test_ctx, &seen, values.of, &number));
    ASSERT(number == count && model_allows(source, target, &values));
  }
}

START_TEST(into_data_agrees_with_brute_force)
{
  size_t found_count = 0;
  for (uint64_t round = 0, seed = 1; round < 2000; ++round) {
    const Model s = model_random(&seed, 2 + test_random(&seed, 5), test_random(&seed, 9));
    const Model g = model_random_data(&seed, 4, test_random(&seed, 24));
    const Values mu = values_random(&seed, &s, 5);
    wds_tgraph *const source = tgraph_of(&s);
    wds_graph *const graph = graph_of(&g);
    wds_mapping *const mapping = mapping_of(&mu);
    const size_t expected = model_homomorphisms(&s, &g, mu, NULL, NULL);

    wds_mapping *found = NULL;
    ASSERT_OK(wds_homomorphism_find_in_graph(test_ctx, source, graph, mapping, &found));
    ASSERT(!found == !expected);
    if (found) {
      bool valid = false;
      ASSERT_OK(wds_homomorphism_verify_in_graph(test_ctx, source, graph, mapping, found, &valid));
      const Values values = values_of(found);
      ASSERT(valid && model_allows(&s, &g, &values));
      ++found_count;
    }

    // The cursor outlives all that it was made of.
    wds_homomorphisms *cursor = NULL;
    ASSERT_OK(wds_homomorphisms_new_in_graph(test_ctx, source, graph, mapping, &cursor));
    wds_mapping_free(found);
    wds_mapping_free(mapping);
    wds_graph_free(graph);
    wds_tgraph_free(source);
    ASSERT(drain(cursor, &s, &g) == expected);
  }
  ck_assert(found_count > 400 && found_count < 1600);
}
END_TEST

START_TEST(between_tgraphs_agrees_with_brute_force)
{
  for (uint64_t round = 0, seed = 2; round < 1500; ++round) {
    Model s = model_random(&seed, 5, 1 + test_random(&seed, 6));
    Model t = model_random(&seed, 5, 1 + test_random(&seed, 20));
    Values identity = values_none();
    t.fixed = s.fixed;
    for (AtomId x = 0; x < s.fixed; ++x) {
      model_add(&s, x, IRI(2), IRI(3));
      model_add(&t, x, IRI(2), IRI(3));
      identity.of[x] = x;
    }
    wds_tgraph *const source = tgraph_of(&s);
    wds_tgraph *const target = tgraph_of(&t);
    const size_t expected = model_homomorphisms(&s, &t, identity, NULL, NULL);

    wds_mapping *found = NULL;
    wds_homomorphisms *cursor = NULL;
    ASSERT_OK(wds_homomorphism_find(test_ctx, source, target, &found));
    ASSERT_OK(wds_homomorphisms_new(test_ctx, source, target, &cursor));
    ASSERT(!found == !expected && drain(cursor, &s, &t) == expected);

    // Any total guess is judged as the definition judges it.
    Values guess = found && round % 2 ? values_of(found) : identity;
    for (AtomId v = 0; v < 5; ++v) {
      if (model_uses(&s, v) && (guess.of[v] == NO_ATOM || !test_random(&seed, 6))) {
        guess.of[v] = test_random(&seed, 5);
      }
    }
    bool valid = false;
    wds_mapping *const mapping = mapping_of(&guess);
    ASSERT_OK(wds_homomorphism_verify(test_ctx, source, target, mapping, &valid));
    ASSERT(valid == (model_allows(&s, &t, &guess) &&
                     !memcmp(guess.of, identity.of, s.fixed * sizeof(AtomId))));

    wds_mapping_free(mapping);
    wds_mapping_free(found);
    wds_tgraph_free(target);
    wds_tgraph_free(source);
  }
}
END_TEST

START_TEST(atoms_need_not_be_dense)
{
  const AtomId p = UINT32_C(1) << 31U;
  const AtomTriple path[] = {{{7, p, 900000}}, {{900000, p, p + 1}}, {{7, p, 900000}}};
  const AtomTriple target[] = {{{3, p, 4}}, {{4, p, p + 1}}, {{3, p, 4}}};
  bool found = false;
  ASSERT_OK(wd_atoms_homomorphism(test_ctx, (AtomGraph){path, 3, p}, (AtomGraph){target, 3, 0},
                                  &found, NULL));
  ck_assert(found);
  ASSERT_OK(wd_atoms_homomorphism(test_ctx, (AtomGraph){path, 3, p}, (AtomGraph){NULL, 0, 0},
                                  &found, NULL));
  ck_assert(!found);

  AtomId image[5] = {0};
  ASSERT_OK(wd_atoms_homomorphism(test_ctx, (AtomGraph){target, 3, 5}, (AtomGraph){path, 3, 0},
                                  &found, image));
  ck_assert(found && image[3] == 7 && image[4] == 900000);
}
END_TEST

/// Searches for a homomorphism, and verifies it if there is one.
static bool maps(const AtomTriple *triples, size_t count, const wds_graph *graph)
{
  wds_tgraph *const source = tgraph_of_triples(triples, count, 0);
  wds_mapping *found = NULL;
  bool valid = false;
  ASSERT_OK(wds_homomorphism_find_in_graph(test_ctx, source, graph, NULL, &found));
  if (found) {
    ASSERT_OK(wds_homomorphism_verify_in_graph(test_ctx, source, graph, NULL, found, &valid));
    ASSERT(valid);
  }
  wds_mapping_free(found);
  wds_tgraph_free(source);
  return valid;
}

START_TEST(a_thrashing_search_starts_again_with_more_propagation)
{
  // Layers of 20, each joined to all of the next: too wide for the first reach.
  AtomTripleVec data = {0};
  for (uint32_t i = 0; i < 12 * 400; ++i) {
    const uint32_t from = 1 + i / 400 * 20;
    const AtomTriple edge = {{IRI(from + i % 20), IRI(0), IRI(from + 20 + i / 20 % 20)}};
    ASSERT_OK(VEC_PUSH(test_ctx, &data, edge));
  }
  wds_graph *const graph = graph_of_triples(data.at, data.n);
  AtomTriple *const path = path_new(0, IRI(0), 13);
  ck_assert(maps(path, 12, graph));
  ck_assert(!maps(path, 13, graph));
  wd_free(path);
  wds_graph_free(graph);
  wd_vec_free(&data);
}
END_TEST

START_TEST(components_are_solved_apart)
{
  // Twenty easy parts with 12 solutions each, then one that has none.
  Model s = {0};
  Model g = {0};
  for (AtomId i = 0; i < 20; ++i) {
    model_add(&s, 2 * i, IRI(0), 2 * i + 1);
  }
  model_add_clique(&s, 40, 5, IRI(0), true);
  model_add_clique(&g, IRI(1), 4, IRI(0), true);
  wds_graph *const graph = graph_of(&g);
  ck_assert(maps(s.triples, 20, graph));
  ck_assert(!maps(s.triples, s.count, graph));
  wds_graph_free(graph);
}
END_TEST

static void map_long_patterns(void *payload)
{
  (void)payload;
  const size_t n = 10000;
  Model triangle = {0};
  model_add_clique(&triangle, IRI(1), 3, IRI(0), true);
  wds_graph *const small = graph_of(&triangle);
  AtomTriple *const chain = path_new(IRI(1), IRI(0), n);
  wds_graph *const long_graph = graph_of_triples(chain, n);

  AtomTriple *const pattern = path_new(0, IRI(0), n);
  ASSERT(maps(pattern, n, small) && maps(pattern, n, long_graph));
  pattern[0].at[0] = IRI(2);
  ASSERT(!maps(pattern, n, long_graph));
  for (size_t i = 0; i < n; ++i) {
    pattern[i].at[0] = 0;
  }
  ASSERT(maps(pattern, n, small));

  wd_free(pattern);
  wd_free(chain);
  wds_graph_free(long_graph);
  wds_graph_free(small);
}

START_TEST(long_patterns_fit_a_small_stack)
{
  test_on_small_stack(map_long_patterns, NULL);
}
END_TEST

START_TEST(a_stopped_search_gives_no_answer)
{
  Model s = {0};
  Model t = {0};
  model_add_clique(&s, 0, 16, IRI(0), true);
  model_add_clique(&t, 0, 15, IRI(0), true);
  wds_tgraph *const source = tgraph_of(&s);
  wds_tgraph *const target = tgraph_of(&t);
  wds_mapping *found = NULL;
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TIME, 20));
  ASSERT_STATUS(wds_homomorphism_find(test_ctx, source, target, &found), WDS_TIME_LIMIT);
  ck_assert(!found);
  wds_tgraph_free(target);
  wds_tgraph_free(source);
}
END_TEST

START_TEST(x_must_fit)
{
  Model model = {0};
  model_add(&model, 0, IRI(0), 1);
  wds_tgraph *const none_fixed = tgraph_of(&model);
  model.fixed = 1;
  wds_tgraph *const one_fixed = tgraph_of(&model);
  wds_graph *const graph = graph_of_triples(NULL, 0);
  Values values = values_none();
  values.of[0] = IRI(1);
  wds_mapping *const mapping = mapping_of(&values);

  wds_mapping *found = NULL;
  wds_homomorphisms *cursor = NULL;
  ASSERT_STATUS(wds_homomorphism_find(test_ctx, one_fixed, none_fixed, &found), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_homomorphisms_new(test_ctx, none_fixed, one_fixed, &cursor), WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("?v0 is distinguished in only one");
  ASSERT_STATUS(wds_homomorphism_find_in_graph(test_ctx, one_fixed, graph, NULL, &found),
                WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("no term for it");
  ASSERT_STATUS(wds_homomorphisms_new_in_graph(test_ctx, none_fixed, graph, mapping, &cursor),
                WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("not distinguished");
  ck_assert(!found && !cursor);

  wds_mapping_free(mapping);
  wds_graph_free(graph);
  wds_tgraph_free(one_fixed);
  wds_tgraph_free(none_fixed);
}
END_TEST

typedef struct {
  wds_tgraph *source;
  wds_tgraph *target;
  wds_graph *graph;
} Fixture;

static wds_status find_and_verify(wds_context *ctx, void *payload)
{
  const Fixture *const f = payload;
  wds_mapping *found = NULL;
  bool valid = false;
  TRY(wds_homomorphism_find(ctx, f->source, f->target, &found));
  const wds_status status = wds_homomorphism_verify(ctx, f->source, f->target, found, &valid);
  ASSERT(valid == !status);
  wds_mapping_free(found);
  return status;
}

static wds_status list_all(wds_context *ctx, void *payload)
{
  const Fixture *const f = payload;
  wds_homomorphisms *cursor = NULL;
  TRY(wds_homomorphisms_new_in_graph(ctx, f->source, f->graph, NULL, &cursor));

  const wds_mapping *next = NULL;
  wds_status status = WDS_OK;
  size_t count = 0;
  while (!(status = wds_homomorphisms_step(ctx, cursor, &next)) && next) {
    ++count;
  }
  ASSERT(!next && (status || count == 6));
  wds_homomorphisms_free(cursor);
  return status;
}

START_TEST(failures_are_clean)
{
  Model s = {0};
  Model g = {0};
  model_add_clique(&s, 0, 3, IRI(0), false);
  model_add(&s, 0, 3, 1);
  model_add_clique(&g, IRI(1), 3, IRI(0), true);
  Fixture f = {tgraph_of(&s), tgraph_of(&g), graph_of(&g)};
  test_sweep(find_and_verify, &f);
  test_sweep(list_all, &f);

  // After a failure a cursor starts again.
  wds_homomorphisms *cursor = NULL;
  const wds_mapping *next = NULL;
  ASSERT_OK(wds_homomorphisms_new(test_ctx, f.source, f.target, &cursor));
  ASSERT_OK(wds_homomorphisms_step(test_ctx, cursor, &next));
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_MEMORY, 1));
  ASSERT_STATUS(wds_homomorphisms_step(test_ctx, cursor, &next), WDS_MEMORY_LIMIT);
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_MEMORY, 0));
  ck_assert_uint_eq(drain(cursor, &s, &g), 6);

  wds_graph_free(f.graph);
  wds_tgraph_free(f.target);
  wds_tgraph_free(f.source);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, into_data_agrees_with_brute_force);
  tcase_add_test(tests, between_tgraphs_agrees_with_brute_force);
  tcase_add_test(tests, atoms_need_not_be_dense);
  tcase_add_test(tests, a_thrashing_search_starts_again_with_more_propagation);
  tcase_add_test(tests, components_are_solved_apart);
  tcase_add_test(tests, long_patterns_fit_a_small_stack);
  tcase_add_test(tests, a_stopped_search_gives_no_answer);
  tcase_add_test(tests, x_must_fit);
  tcase_add_test(tests, failures_are_clean);
}
