// The paper's examples, the steps of the definition, and large or stopped measurements.

#include "forest/queries.h"

#include <wdsparql/core.h>
#include <wdsparql/width.h>

/// Appends ?y :r ?o1 and K_k.
static void add_clique(Buffer *text, uint32_t k)
{
  ADD(text, "OPTIONAL { ?y :r ?o1 . ");
  for (uint32_t i = 1; i <= k; ++i) {
    for (uint32_t j = i + 1; j <= k; ++j) {
      ADD(text, "?o%u :r ?o%u . ", i, j);
    }
  }
  ADD(text, "} ");
}

/// Returns F_k of Example 4, with `more` at the end of each tree. Without any, its nodes are r1 =
/// 0, n11 = 1, n12 = 2, r2 = 3, n2 = 4, r3 = 5 and n3 = 6.
static wds_forest *example_4(uint32_t k, const char *more)
{
  Buffer text = {0};
  ADD(&text, "{ ?x :p ?y OPTIONAL { ?z :q ?x } ");
  add_clique(&text, k);
  ADD(&text, "%s } UNION { ?x :p ?y OPTIONAL { ?z :q ?x . ?w :q ?z } %s }", more, more);
  ADD(&text, "UNION { ?x :p ?y . ?z :q ?x OPTIONAL { ?y :r ?o . ?o :r ?o } %s }", more);
  wds_forest *const forest = forest_of(text_of(&text));
  wd_vec_free(&text);
  return forest;
}

static void assert_width(const wds_forest *forest, wds_width width, uint32_t expected)
{
  uint32_t lower = 0;
  uint32_t upper = 0;
  bool within = false;
  ASSERT_OK(wds_forest_width(test_ctx, forest, width, &lower, &upper));
  ck_assert_uint_eq(lower, expected);
  ck_assert_uint_eq(upper, expected);
  ASSERT_OK(wds_forest_width_at_most(test_ctx, forest, width, expected, &within));
  ck_assert(within);
  ASSERT_OK(wds_forest_width_at_most(test_ctx, forest, width, expected - 1, &within));
  ck_assert(!within);
  ASSERT_OK(wds_forest_width_bound(test_ctx, forest, width, &upper));
  ck_assert_uint_ge(upper, expected);
}

static wds_subtree *subtree_of(const wds_forest *forest, uint32_t node)
{
  wds_subtree *subtree = NULL;
  ASSERT_OK(wds_subtree_new(test_ctx, forest, &node, 1, &subtree));
  return subtree;
}

START_TEST(example_4_lists_gtg)
{
  static const struct {
    uint32_t node;
    const char *support;
    const char *gtg; ///< Each as its children, and its ctw for k = 4
  } expected[] = {
      {0, "0 3 ", "1 4 :1 2 4 :3 "}, {1, "0 5 ", "2 6 :1 "}, {2, "0 ", "1 :1 "},
      {3, "0 3 ", "1 4 :1 2 4 :3 "}, {5, "0 5 ", "2 6 :1 "}, {4, "3 ", ""},
  };

  wds_forest *const forest = example_4(4, "");
  wds_subtree *const subtree = subtree_of(forest, expected[_i].node);
  Buffer text = {0};
  for (uint32_t tree = 0; tree < 3; ++tree) {
    wds_subtree *match = NULL;
    ASSERT_OK(wds_subtree_support(test_ctx, subtree, tree, &match));
    if (match) {
      ADD(&text, "%u ", wds_subtree_node(match, 0));
    }
    wds_subtree_free(match);
  }
  ck_assert_str_eq(text_of(&text), expected[_i].support);

  wds_gtg *gtg = NULL;
  text.n = 0;
  ASSERT_OK(wds_gtg_new(test_ctx, subtree, &gtg));
  for (uint32_t i = 0; i < wds_gtg_assignment_count(gtg); ++i) {
    const wds_assignment *const assignment = wds_gtg_assignment(gtg, i);
    for (uint32_t j = 0; j < wds_assignment_child_count(assignment); ++j) {
      ADD(&text, "%u ", wds_assignment_child(assignment, j));
    }
    wds_tgraph *tgraph = NULL;
    uint32_t width = 0;
    ASSERT_OK(wds_assignment_tgraph(test_ctx, assignment, &tgraph));
    ASSERT_OK(wds_core_treewidth(test_ctx, tgraph, &width, &width));
    ADD(&text, ":%u ", width);
    wds_tgraph_free(tgraph);
  }
  ck_assert_str_eq(text_of(&text), expected[_i].gtg);
  ck_assert(!wds_gtg_assignment(gtg, 2));

  // Example 5
  bool dominated = false;
  ASSERT_OK(wds_gtg_dominated(test_ctx, gtg, 1, &dominated));
  ck_assert(dominated);
  wds_gtg_free(gtg);
  wd_vec_free(&text);
  wds_subtree_free(subtree);
  wds_forest_free(forest);
}
END_TEST

START_TEST(example_4_assigns_children)
{
  wds_forest *const forest = example_4(3, "");
  wds_subtree *const root = subtree_of(forest, 0);
  wds_assignment *delta = NULL;
  wds_tgraph *tgraph = NULL;
  ASSERT_OK(wds_assignment_new(test_ctx, root, (uint32_t[]){4, 1}, 2, &delta));
  ASSERT_OK(wds_assignment_tgraph(test_ctx, delta, &tgraph));
  ck_assert(wds_assignment_is_valid(delta) && wds_assignment_subtree(delta) == root);
  ck_assert_uint_eq(wds_assignment_child(delta, 2), WDS_NO_NODE);
  assert_triples(tgraph, "?x <e:p> ?y . ?z <e:q> ?x . ?z_2 <e:q> ?x . ?w <e:q> ?z_2 . ");
  wds_tgraph_free(tgraph);
  wds_assignment_free(delta);

  ASSERT_OK(wds_assignment_new(test_ctx, root, (uint32_t[]){1}, 1, &delta));
  ck_assert(!wds_assignment_is_valid(delta));
  wds_assignment_free(delta);

  ASSERT_STATUS(wds_assignment_new(test_ctx, root, (uint32_t[]){1}, 0, &delta), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_assignment_new(test_ctx, root, (uint32_t[]){6}, 1, &delta), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_assignment_new(test_ctx, root, (uint32_t[]){1, 2}, 2, &delta),
                WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_forest_witness(test_ctx, forest, 0, &delta), WDS_BAD_ARGUMENT);

  uint32_t width = 0;
  ASSERT_STATUS(wds_forest_width(test_ctx, forest, 5, &width, &width), WDS_BAD_ARGUMENT);
  ASSERT_STATUS(wds_forest_tree_width(test_ctx, forest, 3, WDS_WIDTH_NODE, &width, &width),
                WDS_BAD_ARGUMENT);
  wds_subtree_free(root);
  wds_forest_free(forest);
}
END_TEST

START_TEST(example_5)
{
  const uint32_t k = (uint32_t)_i;
  wds_forest *const forest = example_4(k, "");
  assert_width(forest, WDS_WIDTH_DOMINATION, 1);
  assert_width(forest, WDS_WIDTH_BRANCH, k - 1);
  assert_width(forest, WDS_WIDTH_LOCAL, k - 1);
  for (uint32_t tree = 0; tree < 3; ++tree) {
    uint32_t lower = 0;
    uint32_t upper = 0;
    ASSERT_OK(wds_forest_tree_width(test_ctx, forest, tree, WDS_WIDTH_DOMINATION, &lower, &upper));
    ck_assert(lower == upper && upper == (tree ? 1 : k - 1));
  }
  wds_forest_free(forest);
}
END_TEST

START_TEST(folding_onto_the_branch)
{
  // T'_k of Section 3.2
  Buffer text = {0};
  ADD(&text, "?y :r ?y ");
  add_clique(&text, (uint32_t)_i);
  wds_forest *const forest = forest_of(text_of(&text));
  assert_width(forest, WDS_WIDTH_DOMINATION, 1);
  assert_width(forest, WDS_WIDTH_BRANCH, 1);
  assert_width(forest, WDS_WIDTH_LOCAL, (uint32_t)_i - 1);
  wds_forest_free(forest);
  wd_vec_free(&text);
}
END_TEST

START_TEST(only_the_node_treewidth_sees_the_root)
{
  wds_forest *const forest = forest_of("?a :r ?b, ?c, ?d . ?b :r ?c, ?d . ?c :r ?d, ?c");
  wds_assignment *witness = NULL;
  assert_width(forest, WDS_WIDTH_LOCAL, 1);
  assert_width(forest, WDS_WIDTH_NODE, 3);
  ASSERT_OK(wds_forest_witness(test_ctx, forest, 1, &witness));
  ck_assert(!witness);
  wds_forest_free(forest);
}
END_TEST

START_TEST(sixty_siblings_in_each_tree)
{
  // Those of the second kind map into the clique, and those of the third into each other.
  Buffer more = {0};
  for (int i = 0; i < 60; ++i) {
    if (_i == 0) {
      ADD(&more, "OPTIONAL { ?x :s%d ?v%d }", i, i);
    } else if (_i == 1) {
      ADD(&more, "OPTIONAL { ?y :r ?v%d }", i);
    } else if (_i == 2) {
      ADD(&more, "OPTIONAL { ?x :s ?v%d OPTIONAL { ?v%d :s ?u%d } }", i, i, i);
    } else {
      // A blank node is a different variable in each tree.
      ADD(&more, "OPTIONAL { ?x :s%d [] }", i);
    }
  }
  wds_forest *const forest = example_4(4, text_of(&more));
  assert_width(forest, WDS_WIDTH_DOMINATION, _i == 3 ? 3 : 1);
  wds_forest_free(forest);
  wd_vec_free(&more);
}
END_TEST

START_TEST(siblings_that_only_some_trees_share)
{
  // The last tree covers the roots alone, and the second covers every other subtree of the first.
  Buffer text = {0};
  for (int tree = 0; tree < 2; ++tree) {
    ADD(&text, "{ ?x :p ?y ");
    if (!tree) {
      add_clique(&text, 4);
    }
    for (int i = 0; i < 60; ++i) {
      ADD(&text, "OPTIONAL { ?x :s%d ?v%d }", i, i);
    }
    ADD(&text, "} UNION ");
  }
  ADD(&text, "{ ?x :p ?y }");
  wds_forest *const forest = forest_of(text_of(&text));
  assert_width(forest, WDS_WIDTH_DOMINATION, 1);
  wds_forest_free(forest);
  wd_vec_free(&text);
}
END_TEST

static wds_status measure(wds_context *ctx, void *payload)
{
  uint32_t lower = 0;
  uint32_t upper = 0;
  const wds_status status = wds_forest_width(ctx, payload, WDS_WIDTH_DOMINATION, &lower, &upper);
  ASSERT(lower >= 1 && lower <= 2 && upper >= 2 && (status || lower == upper));
  return status;
}

static wds_status take_steps(wds_context *ctx, void *forest)
{
  wds_assignment *witness = NULL;
  wds_assignment *again = NULL;
  wds_subtree *match = NULL;
  wds_tgraph *tgraph = NULL;
  wds_gtg *gtg = NULL;
  bool dominated = false;

  wds_status s = wds_forest_witness(ctx, forest, 2, &witness);
  const wds_subtree *const subtree = s ? NULL : wds_assignment_subtree(witness);
  s = s ? s : wds_assignment_tgraph(ctx, witness, &tgraph);
  s = s ? s : wds_assignment_new(ctx, subtree, (uint32_t[]){1}, 1, &again);
  s = s ? s : wds_subtree_support(ctx, subtree, 1, &match);
  s = s ? s : wds_gtg_new(ctx, subtree, &gtg);
  s = s ? s : wds_gtg_dominated(ctx, gtg, 1, &dominated);
  ASSERT(!dominated);

  wds_assignment_free(witness);
  wds_assignment_free(again);
  wds_subtree_free(match);
  wds_tgraph_free(tgraph);
  wds_gtg_free(gtg);
  return s;
}

START_TEST(bounds_hold_after_any_failure)
{
  wds_forest *const forest =
      forest_of("{ ?y :p 1 OPTIONAL { ?a :r ?b, ?c . ?b :r ?c } OPTIONAL { ?a1 :r ?a2 } }"
                "UNION { ?y :p 1 OPTIONAL { ?y :q ?m } OPTIONAL { ?a1 :r ?a2 } }");
  test_sweep(_i ? take_steps : measure, forest);
  wds_forest_free(forest);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, example_4_lists_gtg, 0, 6);
  tcase_add_test(tests, example_4_assigns_children);
  tcase_add_loop_test(tests, example_5, 2, 13);
  tcase_add_loop_test(tests, folding_onto_the_branch, 2, 13);
  tcase_add_test(tests, only_the_node_treewidth_sees_the_root);
  tcase_add_loop_test(tests, sixty_siblings_in_each_tree, 0, 4);
  tcase_add_test(tests, siblings_that_only_some_trees_share);
  tcase_add_loop_test(tests, bounds_hold_after_any_failure, 0, 2);
}
