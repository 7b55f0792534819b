// Forests from queries and by calls, their subtrees, and the way back to SPARQL.

#include "forest/queries.h"

static void assert_drawing(const wds_forest *forest, wds_drawing drawing, const char *expected)
{
  wds_output *output = NULL;
  ASSERT_OK(wds_output_new_memory(test_ctx, &output));
  ASSERT_OK(wds_forest_draw(test_ctx, forest, drawing, output));
  ck_assert_str_eq(wds_output_bytes(output, NULL), expected);
  ASSERT_STATUS(wds_forest_draw(test_ctx, forest, 0, output), WDS_BAD_ARGUMENT);
  wds_output_free(output);
}

static const char *const drawings[][2] = {
    // Example 2
    {"{ ?x :p ?y OPTIONAL { ?z :q ?x } OPTIONAL { ?y :r ?o1 . ?o1 :r ?o2 } }"
     "UNION { ?x :p ?y OPTIONAL { ?z :q ?x . ?w :q ?z } }",
     "tree 1\n| ?x :p ?y\n|-- OPTIONAL\n|     ?z :q ?x\n"
     "`-- OPTIONAL\n      ?y :r ?o1\n      ?o1 :r ?o2\n"
     "tree 2\n| ?x :p ?y\n`-- OPTIONAL\n      ?z :q ?x\n      ?w :q ?z\n"},
    // AND unites the roots
    {"{ ?x :p 1 OPTIONAL { ?x :q ?y OPTIONAL { ?y a ?t } } } { ?x :p 2, 1 OPTIONAL { ?x :q ?z } }",
     "tree 1\n| ?x :p 1\n| ?x :p 2\n|-- OPTIONAL\n|   | ?x :q ?y\n|   `-- OPTIONAL\n"
     "|         ?y a ?t\n`-- OPTIONAL\n      ?x :q ?z\n"},
    // NR normal form
    {"?x :p 1 OPTIONAL { ?x :p 2 OPTIONAL { ?x :p 3 OPTIONAL { ?x :q ?y } } OPTIONAL { ?x :q ?z } }"
     "OPTIONAL { ?x :p 4 } OPTIONAL {}",
     "tree 1\n| ?x :p 1\n|-- OPTIONAL\n|     ?x :q ?y\n|     ?x :p 3\n|     ?x :p 2\n"
     "`-- OPTIONAL\n      ?x :q ?z\n      ?x :p 2\n"},
    // UNION is lifted in the order written
    {"{ ?x :p 1 } UNION { { ?x :p 2 } UNION {} } { ?x :q 1 } UNION { ?x :q 2 }",
     "tree 1\n  ?x :p 1\n  ?x :q 1\ntree 2\n  ?x :p 1\n  ?x :q 2\ntree 3\n  ?x :p 2\n  ?x :q 1\n"
     "tree 4\n  ?x :p 2\n  ?x :q 2\ntree 5\n  ?x :q 1\ntree 6\n  ?x :q 2\n"},
    // The skeleton
    {"?x :p|<f:%41> ?y VALUES ?v { 1 } GRAPH ?g { ?x :q 1 } SERVICE ?s { ?x :q 2 } BIND(1 AS ?b)"
     "MINUS { { ?x :q 3 } UNION {} } FILTER EXISTS { ?x :q 4 }",
     "tree 1\n  ?x :p|<f:%41> ?y\n  ?v (from VALUES)\n  ?x :q 1\n  ?g (from GRAPH)\n  ?x :q 2\n"
     "  ?b (from BIND)\n"},
};

START_TEST(forests_of_queries)
{
  wds_forest *const forest = forest_of(drawings[_i][0]);
  wds_query *query = NULL;
  assert_drawing(forest, WDS_DRAWING_TEXT, drawings[_i][1]);
  ASSERT_OK(wds_query_new_forest(test_ctx, forest, &query));
  ck_assert_uint_eq(wds_query_prefix_count(query), 1);
  wds_query_free(query);
  wds_forest_free(forest);
}
END_TEST

START_TEST(a_subquery_keeps_its_variables_apart)
{
  wds_forest *const forest =
      forest_of("{ SELECT ?x (1 AS ?n) { ?x :p ?y } GROUP BY ?x } OPTIONAL { ?x :q ?y }");
  wds_tgraph *root = NULL;
  wds_tgraph *child = NULL;
  ASSERT_OK(wds_forest_node_tgraph(test_ctx, forest, 0, &root));
  ASSERT_OK(wds_forest_node_tgraph(test_ctx, forest, 1, &child));
  ck_assert_uint_eq(wds_tgraph_triple_count(root), 2);
  assert_triples(child, "?x <e:q> ?y . ");
  ck_assert_uint_eq(wds_tgraph_free_variable_count(child), 1);
  wds_tgraph_free(root);
  wds_tgraph_free(child);
  wds_forest_free(forest);
}
END_TEST

START_TEST(json_and_dot)
{
  wds_forest *const forest = forest_of("OPTIONAL { ?x :q '\"&\\u202E' }");
  assert_drawing(forest, WDS_DRAWING_JSON,
                 "[{\"tree\": 0, \"parent\": null, \"triples\": []}, {\"tree\": 0, \"parent\": 0, "
                 "\"triples\": [[\"?x\", \"<e:q>\", \"\\\"\\\\\\\"&\\u202E\\\"\"]]}]\n");
  assert_drawing(forest, WDS_DRAWING_DOT,
                 "digraph forest {\n  node [shape=box, fontname=\"monospace\"];\n"
                 "  n0 [label=\"tree 1\\l\"];\n"
                 "  n1 [label=\"OPTIONAL\\l?x :q \\\"\\\\\\\"&amp;\\\\u202E\\\"\\l\"];\n"
                 "  n0 -> n1;\n}\n");
  wds_forest_free(forest);
}
END_TEST

static uint32_t add(wds_forest_builder *builder, uint32_t parent, const char *triples)
{
  wds_tgraph *const pattern = tgraph_of(triples);
  uint32_t node = 0;
  ASSERT_OK(wds_forest_builder_add(test_ctx, builder, parent, pattern, &node));
  wds_tgraph_free(pattern);
  return node;
}

START_TEST(building_by_calls)
{
  wds_forest_builder *builder = NULL;
  wds_forest *forest = NULL;
  ASSERT_OK(wds_forest_builder_new(test_ctx, &builder));
  ASSERT_STATUS(wds_forest_builder_finish(test_ctx, builder, &forest), WDS_BAD_ARGUMENT);

  const uint32_t root = add(builder, WDS_NO_NODE, "?x :p ?y");
  add(builder, WDS_NO_NODE, "?z :p ?z");
  const uint32_t child = add(builder, root, "?y :q ?z");
  add(builder, root, "?x :q ?v");
  add(builder, child, "?z :q ?w");
  ASSERT_OK(wds_forest_builder_finish(test_ctx, builder, &forest));
  assert_drawing(forest, WDS_DRAWING_TEXT,
                 "tree 1\n| ?x <e:p> ?y\n|-- OPTIONAL\n|   | ?y <e:q> ?z\n|   `-- OPTIONAL\n"
                 "|         ?z <e:q> ?w\n`-- OPTIONAL\n      ?x <e:q> ?v\ntree 2\n  ?z <e:p> ?z\n");

  static const uint32_t none = WDS_NO_NODE;
  const uint32_t expected[][4] = {{0, none, 1, none}, {0, 0, 2, 3},          {0, 1, none, none},
                                  {0, 0, none, none}, {1, none, none, none}, {0, none, none, none}};
  ck_assert_uint_eq(wds_forest_node_count(forest), 5);
  for (uint32_t node = 0; node < COUNT_OF(expected); ++node) {
    const uint32_t found[] = {wds_forest_node_tree(forest, node), wds_forest_parent(forest, node),
                              wds_forest_first_child(forest, node),
                              wds_forest_next_sibling(forest, node)};
    ck_assert_mem_eq(found, expected[node], sizeof found);
  }
  ck_assert(wds_forest_root(forest, 1) == 4 && wds_forest_root(forest, 2) == none);

  wds_forest *twice = NULL;
  ASSERT_OK(wds_forest_builder_add_forest(test_ctx, builder, forest));
  ASSERT_OK(wds_forest_builder_finish(test_ctx, builder, &twice));
  ck_assert(wds_forest_tree_count(twice) == 4 && wds_forest_parent(twice, 7) == 6);
  wds_forest_free(twice);

  add(builder, child, "?x :r ?u");
  ASSERT_STATUS(wds_forest_builder_finish(test_ctx, builder, &twice), WDS_NOT_WELL_DESIGNED);
  ASSERT_MESSAGE("?x are not connected: it is in node 10");
  wds_forest_builder_free(builder);
  wds_forest_free(forest);
}
END_TEST

START_TEST(a_refused_node_leaves_no_trace)
{
  wds_term *blank = NULL;
  wds_tgraph_builder *triples = NULL;
  wds_tgraph *const good = tgraph_of("?x :p ?y");
  wds_tgraph *bad = NULL;
  ASSERT_OK(wds_term_new_blank(test_ctx, "b", 1, &blank));
  ASSERT_OK(wds_tgraph_builder_new(test_ctx, &triples));
  ASSERT_OK(wds_tgraph_builder_add_tgraph(test_ctx, triples, good));
  ASSERT_OK(wds_tgraph_builder_add(test_ctx, triples, blank, blank, blank));
  ASSERT_OK(wds_tgraph_builder_finish(test_ctx, triples, &bad));

  wds_forest_builder *builder = NULL;
  wds_forest *forest = NULL;
  uint32_t node = 0;
  ASSERT_OK(wds_forest_builder_new(test_ctx, &builder));
  ASSERT_STATUS(wds_forest_builder_add(test_ctx, builder, 0, good, &node), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_forest_builder_add(test_ctx, builder, WDS_NO_NODE, bad, &node),
                WDS_BAD_ARGUMENT);
  ASSERT_MESSAGE("cannot write _:b");
  ck_assert_uint_eq(add(builder, WDS_NO_NODE, ""), 0);
  ASSERT_OK(wds_forest_builder_finish(test_ctx, builder, &forest));
  assert_drawing(forest, WDS_DRAWING_TEXT, "tree 1\n");

  wds_forest_free(forest);
  wds_forest_builder_free(builder);
  wds_tgraph_free(good);
  wds_tgraph_free(bad);
  wds_tgraph_builder_free(triples);
  wds_term_free(blank);
}
END_TEST

START_TEST(only_a_basic_graph_pattern_is_a_tgraph)
{
  wds_tgraph *const tgraph = tgraph_of("?x :p [] { ?x :q ?y, ?y }");
  ck_assert(wds_tgraph_triple_count(tgraph) == 2 && wds_tgraph_free_variable_count(tgraph) == 3);
  wds_tgraph_free(tgraph);

  static const char *const others[][2] = {
      {"?x :p ?y OPTIONAL {}", "OPTIONAL"}, {"{ ?x :p* ?y }", "path"}, {"FILTER(1)", "FILTER"}};
  wds_tgraph_builder *builder = NULL;
  ASSERT_OK(wds_tgraph_builder_new(test_ctx, &builder));
  for (size_t i = 0; i < COUNT_OF(others); ++i) {
    wds_query *const query = query_of("ASK", others[i][0]);
    ASSERT_STATUS(wds_tgraph_builder_add_query(test_ctx, builder, query), WDS_UNSUPPORTED);
    ASSERT_MESSAGE(others[i][1]);
    wds_query_free(query);
  }
  wds_tgraph_builder_free(builder);
}
END_TEST

static const char branching[] =
    "{ ?x :p ?y OPTIONAL { ?x :q ?z OPTIONAL { ?z :q ?w } } OPTIONAL { ?y :q ?v } } UNION {}";

START_TEST(subtrees_and_their_children)
{
  wds_forest *const forest = forest_of(branching);
  wds_subtree *subtree = NULL;
  Buffer text = {0};
  ASSERT_OK(wds_subtree_new(test_ctx, forest, (uint32_t[]){0}, 1, &subtree));
  while (subtree) {
    for (uint32_t i = 0; i < wds_subtree_node_count(subtree); ++i) {
      ADD(&text, "%u", wds_subtree_node(subtree, i));
    }
    for (uint32_t i = 0; i < wds_subtree_child_count(subtree); ++i) {
      ADD(&text, "+%u", wds_subtree_child(subtree, i));
    }
    ADD(&text, " ");
    ck_assert(wds_subtree_node(subtree, 4) == WDS_NO_NODE &&
              wds_subtree_child(subtree, 2) == WDS_NO_NODE);

    wds_subtree *next = NULL;
    ASSERT_OK(wds_subtree_next(test_ctx, subtree, &next));
    wds_subtree_free(subtree);
    subtree = next;
  }
  ck_assert_str_eq(text_of(&text), "0+1+3 03+1 01+2+3 013+2 012+3 0123 4 ");
  wd_vec_free(&text);

  wds_tgraph *tgraph = NULL;
  ASSERT_STATUS(wds_subtree_new(test_ctx, forest, (uint32_t[]){0}, 0, &subtree), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_subtree_new(test_ctx, forest, (uint32_t[]){5}, 1, &subtree), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_subtree_new(test_ctx, forest, (uint32_t[]){1, 4}, 2, &subtree),
                WDS_BAD_ARGUMENT);
  ASSERT_OK(wds_subtree_new(test_ctx, forest, (uint32_t[]){2}, 1, &subtree));
  wds_forest_free(forest);
  ASSERT_OK(wds_subtree_tgraph(test_ctx, subtree, &tgraph));
  assert_triples(tgraph, "?x <e:p> ?y . ?x <e:q> ?z . ?z <e:q> ?w . ");
  ck_assert_uint_eq(wds_tgraph_free_variable_count(tgraph), 0);
  wds_tgraph_free(tgraph);
  wds_subtree_free(subtree);
}
END_TEST

static void add_random_group(Buffer *text, uint64_t *state, int depth)
{
  static const char *const terms[] = {"?x", "?x", "?y", "?y", "?z", "?w", ":a"};
  static const char *const joiners[] = {"OPTIONAL", "OPTIONAL", "", "{ ?x :q ?y } UNION"};
  ADD(text, "{ %s :%c %s . ", PICK(state, terms), 'p' + test_random(state, 2), PICK(state, terms));
  for (uint32_t i = depth ? test_random(state, 3) : 0; i; --i) {
    ADD(text, "%s ", PICK(state, joiners));
    add_random_group(text, state, depth - 1);
  }
  ADD(text, "} ");
}

START_TEST(a_forest_has_the_answers_of_its_query)
{
  uint64_t state = 2;
  unsigned tested = 0;
  Buffer text = {0};
  for (int i = 0; i < 1500; ++i) {
    text.n = 0;
    add_random_group(&text, &state, 3);
    wds_forest *const forest = forest_of(text_of(&text));
    if (forest && wds_forest_node_count(forest) > 1) {
      wds_query *const query = query_of("SELECT *", text.at);
      wds_graph *const graph = random_graph(&state);
      wds_query *again = NULL;
      ASSERT_OK(wds_query_new_forest(test_ctx, forest, &again));
      if (!same_bag(query, again, graph)) {
        ck_abort_msg("%s became %s", text.at, wds_query_text(again, NULL));
      }
      ++tested;
      wds_query_free(again);
      wds_graph_free(graph);
      wds_query_free(query);
    }
    wds_forest_free(forest);
  }
  ck_assert_uint_gt(tested, 200);
  wd_vec_free(&text);
}
END_TEST

static wds_status use_forest(wds_context *ctx, void *query)
{
  wds_forest *forests[2] = {0};
  wds_subtree *subtrees[2] = {0};
  wds_forest_builder *builder = NULL;
  wds_tgraph *tgraph = NULL;
  wds_query *again = NULL;
  wds_output *output = NULL;
  uint32_t node = 0;

  wds_status s = wds_forest_new_skeleton(ctx, query, &forests[0]);
  s = s ? s : wds_subtree_new(ctx, forests[0], &node, 1, &subtrees[0]);
  s = s ? s : wds_subtree_next(ctx, subtrees[0], &subtrees[1]);
  s = s ? s : wds_subtree_tgraph(ctx, subtrees[1], &tgraph);
  s = s ? s : wds_forest_builder_new(ctx, &builder);
  s = s ? s : wds_forest_builder_add(ctx, builder, WDS_NO_NODE, tgraph, &node);
  s = s ? s : wds_forest_builder_add_forest(ctx, builder, forests[0]);
  s = s ? s : wds_forest_builder_finish(ctx, builder, &forests[1]);
  s = s ? s : wds_query_new_forest(ctx, forests[0], &again);
  s = s ? s : wds_output_new_memory(ctx, &output);
  for (wds_drawing drawing = WDS_DRAWING_TEXT; !s && drawing <= WDS_DRAWING_DOT; ++drawing) {
    s = wds_forest_draw(ctx, forests[0], drawing, output);
  }
  ASSERT(s || wds_forest_node_count(forests[1]) == 4);

  for (size_t i = 0; i < 2; ++i) {
    wds_forest_free(forests[i]);
    wds_subtree_free(subtrees[i]);
  }
  wds_forest_builder_free(builder);
  wds_tgraph_free(tgraph);
  wds_query_free(again);
  wds_output_free(output);
  return s;
}

START_TEST(any_failure_is_survived)
{
  wds_query *const query =
      query_of("ASK", "{ ?x :p+ ?y OPTIONAL { ?x :q [] } } UNION { SELECT (1 AS ?n) { ?x :p 1 } }");
  test_sweep(use_forest, query);
  wds_query_free(query);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, forests_of_queries, 0, COUNT_OF(drawings));
  tcase_add_test(tests, a_subquery_keeps_its_variables_apart);
  tcase_add_test(tests, json_and_dot);
  tcase_add_test(tests, building_by_calls);
  tcase_add_test(tests, a_refused_node_leaves_no_trace);
  tcase_add_test(tests, only_a_basic_graph_pattern_is_a_tgraph);
  tcase_add_test(tests, subtrees_and_their_children);
  tcase_add_test(tests, a_forest_has_the_answers_of_its_query);
  tcase_add_test(tests, any_failure_is_survived);
}
