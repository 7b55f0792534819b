// Lemma 2, and the whole reduction, against a search for cliques by brute force.

#include "reduction/graphs.h"
#include "support/texts.h"

#define PREFIX "PREFIX : <http://example.org/> SELECT * "

/// Appends `?a0 :r ?a1` and so on for the edges of a graph, which it frees. A `rigid` pattern has
/// another predicate for each edge, which makes it a core.
static void add_edges(Buffer *text, char name, wds_ugraph *graph, bool rigid)
{
  for (uint32_t v = 0; v < graph->n; ++v) {
    for (uint32_t i = 0; i < wd_degree(graph, v) && wd_neighbours(graph, v)[i] < v; ++i) {
      ADD(text, "?%c%u :r%.0u ?%c%u . ", name, wd_neighbours(graph, v)[i], rigid ? 4 * v + i : 0,
          name, v);
    }
  }
  wds_ugraph_free(graph);
}

/// Parses a query in which `K` is a clique of 9 variables ?k0..., `N` one of 8, `G` a rigid grid
/// for `k`, `W` a rigid wall that holds the 3 x 3 grid, and `F` a grid that folds.
static wds_query *parse(const char *pattern, uint32_t k)
{
  uint64_t seed = 0;
  Buffer text = {0};
  ASSERT_OK(wd_buffer_add(test_ctx, &text, STR(PREFIX)));
  for (const char *c = pattern; *c; ++c) {
    const bool alone = c > pattern && c[-1] == ' ' && c[1] == ' ';
    if (alone && (*c == 'K' || *c == 'N')) {
      add_edges(&text, *c == 'K' ? 'k' : 'n', random_graph(&seed, 8U + (*c == 'K'), 100), false);
    } else if (alone && (*c == 'G' || *c == 'F')) {
      add_edges(&text, 'g', subdivided_grid(k, k * (k - 1) / 2, 0, false), *c == 'G');
    } else if (alone && *c == 'W') {
      add_edges(&text, 'w', subdivided_grid(3, 6, 0, true), true);
    } else {
      ASSERT_OK(VEC_PUSH(test_ctx, &text, *c));
    }
  }
  wds_query *const query = query_from_text(wd_buffer_str(&text));
  wd_vec_free(&text);
  return query;
}

static wds_forest *parse_forest(const char *pattern, uint32_t k)
{
  wds_query *const query = parse(pattern, k);
  wds_forest *forest = NULL;
  ASSERT_OK(wds_forest_new_query(test_ctx, query, &forest));
  wds_query_free(query);
  return forest;
}

/// Makes a t-graph of a basic graph pattern that has ?x, which it distinguishes.
static wds_tgraph *parse_tgraph(const char *pattern, uint32_t k)
{
  wds_query *const query = parse(pattern, k);
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *tgraph = NULL;
  ASSERT_OK(wds_tgraph_builder_new(test_ctx, &builder));
  ASSERT_OK(wds_tgraph_builder_add_query(test_ctx, builder, query));
  ASSERT_OK(wds_tgraph_builder_distinguish(test_ctx, builder, "x", 1));
  ASSERT_OK(wds_tgraph_builder_finish(test_ctx, builder, &tgraph));
  wds_tgraph_builder_free(builder);
  wds_query_free(query);
  return tgraph;
}

static bool maps_to(const wds_tgraph *source, const wds_tgraph *target)
{
  wds_mapping *homomorphism = NULL;
  ASSERT_OK(wds_homomorphism_find(test_ctx, source, target, &homomorphism));
  const bool found = homomorphism != NULL;
  wds_mapping_free(homomorphism);
  return found;
}

START_TEST(lemma_2)
{
  static const struct {
    uint32_t k;
    const char *pattern;
  } cases[] = {
      {2, "{ ?x :p :o . ?x :p ?a . ?a ?b ?c . ?c :q ?c }"},
      {2, "{ ?x :p :o . ?a :p ?b . ?b :q ?a_1_1_2 . ?u :s ?v . ?x :t ?w }"},
      {3, "{ ?x :p :o . ?x :p ?g4 . G ?g0 :r12 ?spare . ?u :s ?v }"},
      {3, "{ ?x :p :o . W ?w0 ?w1 ?w3 }"},
  };
  uint64_t seed = 1;
  for (size_t i = 0; i < COUNT_OF(cases); ++i) {
    const uint32_t k = cases[i].k;
    wds_tgraph *const pattern = parse_tgraph(cases[i].pattern, k);
    for (uint32_t round = 0; round < 20; ++round) {
      wds_ugraph *const graph = random_graph(&seed, round % 6, k == 2 ? 20 : 60);
      wds_tgraph *target = NULL;
      ASSERT_OK(wds_tgraph_reduce_clique(test_ctx, pattern, graph, k, NULL, 0, &target));
      ASSERT(target && maps_to(target, pattern));
      ASSERT(maps_to(pattern, target) == has_clique(graph, k));
      wds_tgraph_free(target);
      wds_ugraph_free(graph);
    }
    wds_tgraph_free(pattern);
  }
}
END_TEST

START_TEST(a_given_map)
{
  uint64_t seed = 0;
  wds_ugraph *const triangle = random_graph(&seed, 3, 100);
  wds_tgraph *const core = parse_tgraph("{ ?x :p ?a . ?a :q ?b . ?b :r ?c }", 2);
  wds_tgraph *const folding = parse_tgraph("{ ?x :p ?a . ?a :q ?b . ?a :q ?c }", 2);
  wds_tgraph *target = NULL;

  // ?c joins the cell of ?b. Each of the three triples gets a copy for each end of each edge, and
  // that between the cells has two ends to choose.
  const uint32_t map[] = {0, 1, WDS_NO_CELL};
  ASSERT_OK(wds_tgraph_reduce_clique(test_ctx, core, triangle, 2, map, 3, &target));
  ck_assert_uint_eq(wds_tgraph_triple_count(target), 6 + 12 + 6);
  ck_assert(maps_to(core, target));
  wds_tgraph_free(target);

  ASSERT_STATUS(wds_tgraph_reduce_clique(test_ctx, folding, triangle, 2, map, 3, &target),
                WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("no core");
  const uint32_t flawed[] = {0, 1, 0};
  ASSERT_STATUS(wds_tgraph_reduce_clique(test_ctx, core, triangle, 2, flawed, 3, &target),
                WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("not connected");
  ASSERT_OK(wds_tgraph_reduce_clique(test_ctx, core, triangle, 3, NULL, 0, &target));
  ASSERT_MESSAGE("the pattern is too narrow");
  ck_assert(!target);
  wds_tgraph_free(folding);
  wds_tgraph_free(core);
  wds_ugraph_free(triangle);
}
END_TEST

/// Returns whether a mapping is an answer, as Lemma 1 has it: it matches a subtree that has just
/// its variables, and extends to no child of that subtree.
static bool accepts(const wds_forest *forest, const wds_subtree *subtree, const wds_graph *data,
                    const wds_mapping *mapping)
{
  wds_tgraph *pattern = NULL;
  ASSERT_OK(wds_subtree_tgraph(test_ctx, subtree, &pattern));
  bool accepted = wds_tgraph_variable_count(pattern) == wds_mapping_variable_count(mapping);
  for (uint32_t i = 0; accepted && i < wds_mapping_variable_count(mapping); ++i) {
    size_t length = 0;
    const char *const name = wds_term_value(wds_tgraph_variable(pattern, i), &length);
    accepted = wds_mapping_get(mapping, name, length) != NULL;
  }
  if (accepted) {
    ASSERT_OK(
        wds_homomorphism_verify_in_graph(test_ctx, pattern, data, mapping, mapping, &accepted));
  }
  for (uint32_t i = 0; accepted && i < wds_subtree_child_count(subtree); ++i) {
    wds_tgraph_builder *builder = NULL;
    wds_tgraph *child = NULL;
    wds_tgraph *both = NULL;
    wds_mapping *extension = NULL;
    ASSERT_OK(wds_forest_node_tgraph(test_ctx, forest, wds_subtree_child(subtree, i), &child));
    ASSERT_OK(wds_tgraph_builder_new(test_ctx, &builder));
    ASSERT_OK(wds_tgraph_builder_add_tgraph(test_ctx, builder, pattern));
    ASSERT_OK(wds_tgraph_builder_add_tgraph(test_ctx, builder, child));
    for (uint32_t j = 0; j < wds_mapping_variable_count(mapping); ++j) {
      size_t length = 0;
      const char *const name = wds_mapping_name(mapping, j, &length);
      ASSERT_OK(wds_tgraph_builder_distinguish(test_ctx, builder, name, length));
    }
    ASSERT_OK(wds_tgraph_builder_finish(test_ctx, builder, &both));
    ASSERT_OK(wds_homomorphism_find_in_graph(test_ctx, both, data, mapping, &extension));
    accepted = !extension;
    wds_mapping_free(extension);
    wds_tgraph_free(both);
    wds_tgraph_free(child);
    wds_tgraph_builder_free(builder);
  }
  wds_tgraph_free(pattern);
  return accepted;
}

static bool is_answer(const wds_forest *forest, const wds_graph *data, const wds_mapping *mapping)
{
  const uint32_t root = 0;
  wds_subtree *subtree = NULL;
  ASSERT_OK(wds_subtree_new(test_ctx, forest, &root, 1, &subtree));
  while (subtree && !accepts(forest, subtree, data, mapping)) {
    wds_subtree *next = NULL;
    ASSERT_OK(wds_subtree_next(test_ctx, subtree, &next));
    wds_subtree_free(subtree);
    subtree = next;
  }
  const bool found = subtree != NULL;
  wds_subtree_free(subtree);
  return found;
}

/// Returns whether the forest is wide enough. If so, the reduction must be right.
static bool check_reduction(const wds_forest *forest, const wds_ugraph *graph, uint32_t k)
{
  wds_graph *data = NULL;
  wds_mapping *mapping = NULL;
  ASSERT_OK(wds_forest_reduce_clique(test_ctx, forest, graph, k, &data, &mapping));
  const bool wide = data != NULL;
  ASSERT(wide == (mapping != NULL));
  ASSERT(!wide || is_answer(forest, data, mapping) == !has_clique(graph, k));
  wds_mapping_free(mapping);
  wds_graph_free(data);
  return wide;
}

static const struct {
  uint32_t k;
  uint32_t vertices;
  uint32_t percent;
  uint32_t rounds;
  const char *pattern;
} wide_queries[] = {
    {2, 4, 12, 30, "{ ?x :p ?y OPTIONAL { ?y :q ?a . ?a :q ?b } }"},
    {2, 4, 12, 30, "{ OPTIONAL { ?a :q ?b } }"},
    {2, 4, 12, 30, "{ ?x :p ?y OPTIONAL { ?y :q ?a } OPTIONAL { ?y :q ?b . ?b :q ?c } }"},
    {2, 4, 12, 30,
     "{ { ?x :p :o OPTIONAL { ?a :q ?b } } UNION { ?x :p :o . <urn:wdsparql:_x> :p :o } }"},
    {3, 7, 35, 40, "{ ?x :p ?y OPTIONAL { ?y :p ?g0 . G } }"},
    {3, 6, 40, 20, "{ ?x :p ?y OPTIONAL { ?y :p ?z OPTIONAL { ?z :q ?w0 . W } } }"},
    {3, 4, 65, 10, "{ ?x :p ?y OPTIONAL { ?y :r ?k0 . K } }"},
    {3, 6, 40, 10, "{ ?x :p ?y OPTIONAL { N } OPTIONAL { G } }"},
    {3, 6, 40, 10, "{ { ?x :p ?y OPTIONAL { G } } UNION { ?x :q ?y OPTIONAL { ?y :s ?z } } }"},
    {3, 6, 40, 10, "{ { ?x :p ?y OPTIONAL { G } } UNION { ?x :p ?y OPTIONAL { ?y :s ?z } } }"},
    {4, 7, 62, 10, "{ ?x :p ?y OPTIONAL { ?y :p ?g0 . G } }"},
};

START_TEST(no_answer_just_when_there_is_a_clique)
{
  uint64_t seed = 2;
  uint32_t cliques = 0;
  const uint32_t k = wide_queries[_i].k;
  wds_forest *const forest = parse_forest(wide_queries[_i].pattern, k);
  for (uint32_t round = 0; round < wide_queries[_i].rounds; ++round) {
    wds_ugraph *const graph =
        random_graph(&seed, wide_queries[_i].vertices, wide_queries[_i].percent);
    ASSERT(check_reduction(forest, graph, k));
    cliques += has_clique(graph, k);
    wds_ugraph_free(graph);
  }
  ck_assert(cliques > 0 && cliques < wide_queries[_i].rounds);
  wds_forest_free(forest);
}
END_TEST

/// Appends a random node, whose own variables start with `name` and whose parent has `above`.
static void add_random_node(uint64_t *seed, Buffer *text, char name, const char *above)
{
  ADD(text, "OPTIONAL { %s :p ?%c0 . ", above, name);
  for (uint32_t n = test_random(seed, 3); n; --n) {
    const uint32_t subject = test_random(seed, 2);
    const char predicate = "pq"[test_random(seed, 2)];
    ADD(text, "?%c%u :%c ?%c%u . ", name, subject, predicate, name, test_random(seed, 3));
  }
}

START_TEST(random_forests)
{
  uint64_t seed = 3;
  uint32_t wide = 0;
  wds_ugraph *const graphs[] = {random_graph(&seed, 3, 0), random_graph(&seed, 3, 100)};
  for (int round = 0; round < 300; ++round) {
    Buffer text = {0};
    for (uint32_t tree = 0, count = 1 + test_random(&seed, 3); tree < count; ++tree) {
      ADD(&text, "%s { ?x :%c ?y ", tree ? "UNION" : "{", "ppq"[test_random(&seed, 3)]);
      add_random_node(&seed, &text, 'a', "?y");
      const bool nested = test_random(&seed, 2);
      ADD(&text, "%s", nested ? "" : "} ");
      add_random_node(&seed, &text, 'b', nested ? "?a0" : "?y");
      ADD(&text, "} %s} %s", nested ? "} " : "", tree + 1 < count ? "" : "}");
    }
    wds_forest *const forest = parse_forest(text.at, 2);
    wide += check_reduction(forest, graphs[0], 2) && check_reduction(forest, graphs[1], 2);
    wds_forest_free(forest);
    wd_vec_free(&text);
  }
  ck_assert(wide > 100 && wide < 300);
  wds_ugraph_free(graphs[0]);
  wds_ugraph_free(graphs[1]);
}
END_TEST

START_TEST(narrow_queries)
{
  static const char *const patterns[] = {
      "{ K }",                                      // Only a root
      "{ ?x :p ?y OPTIONAL { ?y :p ?g0 . F } }",    // It folds onto a path
      "{ ?x :p ?y OPTIONAL { ?y :r ?n0 . N } }",    // Wide, but too small for the grid
      "{ ?x :p ?y OPTIONAL { N } OPTIONAL { F } }", // Both of those
      // Example 4's F_9
      ("{ { ?x :p ?y OPTIONAL { ?z :q ?x } OPTIONAL { ?y :r ?k0 . K } } "
       "UNION { ?x :p ?y OPTIONAL { ?z :q ?x . ?w :q ?z } } "
       "UNION { ?x :p ?y . ?z :q ?x OPTIONAL { ?y :r ?o . ?o :r ?o } } }"),
  };
  uint64_t seed = 0;
  wds_ugraph *const triangle = random_graph(&seed, 3, 100);
  for (size_t i = 0; i < COUNT_OF(patterns); ++i) {
    wds_forest *const forest = parse_forest(patterns[i], 3);
    ck_assert(!check_reduction(forest, triangle, 3));
    ASSERT_MESSAGE("the query is too narrow for cliques of 3 vertices");
    wds_forest_free(forest);
  }
  wds_ugraph_free(triangle);
}
END_TEST

static wds_status reduce(wds_context *ctx, const char *pattern, uint32_t k, uint32_t vertices)
{
  uint64_t seed = 0;
  wds_ugraph *const graph = random_graph(&seed, vertices, 100);
  wds_forest *const forest = parse_forest(pattern, k);
  wds_graph *data = NULL;
  wds_mapping *mapping = NULL;
  const wds_status status = wds_forest_reduce_clique(ctx, forest, graph, k, &data, &mapping);
  ASSERT(status ? !data && !mapping : !is_answer(forest, data, mapping));
  wds_mapping_free(mapping);
  wds_graph_free(data);
  wds_forest_free(forest);
  wds_ugraph_free(graph);
  return status;
}

START_TEST(refusals)
{
  ASSERT_STATUS(reduce(test_ctx, "{ 1 :p ?x OPTIONAL { ?a :q ?b } }", 2, 2), WDS_UNSUPPORTED);
  ASSERT_MESSAGE("which is a literal");
  ASSERT_STATUS(reduce(test_ctx, "{ ?x :p ?y }", 1, 2), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(reduce(test_ctx, "{ ?x :p ?y OPTIONAL { K } }", 3, 40), WDS_SIZE_LIMIT);
  ASSERT_MESSAGE("over 100000000 triples");
}
END_TEST

static wds_status reduce_small(wds_context *ctx, void *payload)
{
  (void)payload;
  return reduce(ctx, "{ ?x :p ?y OPTIONAL { ?y :q ?a } OPTIONAL { ?y :q ?b . ?b :q ?c } }", 2, 2);
}

START_TEST(failures_leak_nothing)
{
  test_sweep(reduce_small, NULL);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, lemma_2);
  tcase_add_test(tests, a_given_map);
  tcase_add_loop_test(tests, no_answer_just_when_there_is_a_clique, 0, COUNT_OF(wide_queries));
  tcase_add_test(tests, random_forests);
  tcase_add_test(tests, narrow_queries);
  tcase_add_test(tests, refusals);
  tcase_add_test(tests, failures_leak_nothing);
}
