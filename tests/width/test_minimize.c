// Minimised queries: what goes, what must stay, and that the rows are the same.

#include "forest/queries.h"

#include <wdsparql/width.h>

static wds_query *minimized(const wds_query *query)
{
  wds_query *smaller = NULL;
  ASSERT_OK(wds_query_minimize(test_ctx, query, &smaller));
  return smaller;
}

static wds_output *written(const wds_query *query)
{
  wds_output *output = NULL;
  ASSERT_OK(wds_output_new_memory(test_ctx, &output));
  ASSERT_OK(wds_query_write(test_ctx, query, output));
  return output;
}

#define ALL "SELECT *"
#define SET "SELECT DISTINCT ?x"

static const struct {
  const char *head;
  const char *pattern;
  const char *expected; ///< Or NULL if nothing may go
  const char *new_head; ///< Or NULL
} cases[] = {
    {ALL, "?x :p ?y, ?y OPTIONAL { ?x :q ?z } { ?x :p ?y }", "?x :p ?y OPTIONAL { ?x :q ?z }"},
    {ALL, "?x :p ?y OPTIONAL { ?x :p ?y . ?x :q ?z }", "?x :p ?y OPTIONAL { ?x :q ?z }"},
    {ALL, "?x :p ?y OPTIONAL { ?x :p ?y . ?x :q ?z OPTIONAL { ?y :q ?w } }"},
    {ALL, "?x :p ?y OPTIONAL { ?y :q ?x, ?z OPTIONAL { ?x :p ?y . ?z :q ?w } }",
     "?x :p ?y OPTIONAL { ?y :q ?x, ?z OPTIONAL { ?z :q ?w } }"},
    {ALL, "?x :p ?y OPTIONAL { ?x :q ?z OPTIONAL { ?x :p ?y . ?z :q ?w } }"},
    {ALL, "?x :p ?y OPTIONAL { ?y :q ?x OPTIONAL { ?x :q ?y FILTER(?x) } }", "?x :p ?y"},
    {ALL, "?x :p ?y { ?x :p ?y . ?x :q 1 } UNION { ?x :q 2 }",
     "?x :p ?y { ?x :q 1 } UNION { ?x :q 2 }"},
    {ALL, "?x :p ?y GRAPH :g { ?x :p ?y } MINUS { ?x :p ?y } { SELECT * { ?x :p ?y } LIMIT 1 }"},
    {ALL, "?x :p|:q ?y . ?x :p|:q ?y OPTIONAL { ?x :p/:q ?y }"},
    {ALL, "?x :p ?y OPTIONAL { ?x :q [] } OPTIONAL { {} UNION {} }"},
    {"SELECT ?x", "?x :p [], [] OPTIONAL { ?x :q ?z }"},
    {"SELECT DISTINCT (COUNT(*) AS ?n)", "?x :p ?y, ?z"},
    {"SELECT DISTINCT (RAND() AS ?n)", "?x :p ?y, ?z"},

    {SET, "?x :p ?y, :a OPTIONAL { ?x :q ?z OPTIONAL { ?z :q ?w } }", "?x :p :a"},
    {"ASK", "?x :p ?y . :a :p :b", ":a :p :b"},
    {SET, "{ ?x :p ?y, :a } UNION { ?x :q ?y, :a }", "{ ?x :p :a } UNION { ?x :q :a }"},
    {SET, "?x :p ?y, :a FILTER(?y != :a)"},
    {SET, "?x :p ?y, :a SERVICE :s { ?x :p 1, 1 }"},
    {"SELECT DISTINCT ?m ?n", "?x :p ?y, ?z OPTIONAL { ?y :q ?m } OPTIONAL { ?z :q ?n }"},
    {"SELECT DISTINCT ?y", "?y :r ?y OPTIONAL { ?y :r ?a . ?a :r ?b, ?c . ?b :r ?c }", "?y :r ?y"},
    {"SELECT DISTINCT ?m", "?y :r ?y OPTIONAL { ?y :r ?a ; :q ?m . ?a :r ?b }",
     "?y :r ?y OPTIONAL { ?y :q ?m }"},
    {ALL, "{ SELECT DISTINCT ?x { ?x :p ?y, :a } }", "{ SELECT DISTINCT ?x { ?x :p :a } }"},
    {SET, "{ SELECT ?x { ?x :p ?y, :a } LIMIT 2 }"},
    {"SELECT DISTINCT *", "?x :p [] . ?y :q 1 . ?x :p 1", "?y :q 1 . ?x :p 1",
     "SELECT DISTINCT ?x ?y"},
};

START_TEST(what_goes)
{
  wds_query *const query = query_of(cases[_i].head, cases[_i].pattern);
  wds_query *const smaller = minimized(query);
  wds_query *const expected = query_of(cases[_i].new_head ? cases[_i].new_head : cases[_i].head,
                                       cases[_i].expected ? cases[_i].expected : cases[_i].pattern);
  wds_output *const texts[] = {written(smaller), written(expected)};
  ck_assert_str_eq(wds_output_bytes(texts[0], NULL), wds_output_bytes(texts[1], NULL));
  wds_output_free(texts[0]);
  wds_output_free(texts[1]);
  wds_query_free(expected);
  wds_query_free(smaller);
  wds_query_free(query);
}
END_TEST

static void add_group(Buffer *text, uint64_t *state, int depth, bool plain)
{
  static const char *const subjects[] = {"?x", "?x", "?x", "?y", "?y", "?z"};
  static const char *const predicates[] = {":p", ":p", ":p", ":p", ":p", ":q", "?w"};
  static const char *const objects[] = {"?x", "?y", "?y", "?y", "?z", "?u", "?v", ":a", "[]"};
  static const char *const parts[][2] = {
      {"OPTIONAL", ""},
      {"OPTIONAL", ""},
      {"OPTIONAL", ""},
      {"", ""},
      {"", "UNION { ?x :q ?u }"},
      {"MINUS", ""},
      {"FILTER NOT EXISTS", ""},
      {"GRAPH :a", ""},
      {"FILTER(!BOUND(?y) || ?z != :a)", ""},
      {"VALUES ?y { :a UNDEF }", ""},
      {"?x :p|:q ?y", ""},
      {"{ SELECT DISTINCT ?x ?y", "}"},
      {"{ SELECT ?x ?z", "}"},
      {"{ SELECT ?x (COUNT(*) AS ?n)", "GROUP BY ?x }"},
  };

  ADD(text, "{ ");
  for (uint32_t i = 1 + test_random(state, 4); i; --i) {
    if (depth && test_random(state, 5) < 2) {
      const char *const *const part = parts[test_random(state, plain ? 5 : COUNT_OF(parts))];
      ADD(text, "%s ", part[0]);
      add_group(text, state, depth - 1, plain);
      ADD(text, "%s ", part[1]);
    } else {
      ADD(text, "%s ", PICK(state, subjects));
      ADD(text, "%s ", PICK(state, predicates));
      ADD(text, "%s . ", PICK(state, objects));
    }
  }
  ADD(text, "} ");
}

static wds_design_kind verdict_on(const wds_query *query)
{
  wds_design *design = NULL;
  ASSERT_OK(wds_design_new(test_ctx, query, &design));
  const wds_design_kind kind = wds_design_type(design);
  wds_design_free(design);
  return kind;
}

START_TEST(the_bag_is_the_same)
{
  static const char *const heads[] = {
      ALL, "SELECT DISTINCT *", SET, "SELECT DISTINCT ?y ?u", "SELECT ?x", "ASK",
  };

  uint64_t state = 7 + (uint64_t)_i;
  wds_graph *graphs[4];
  for (size_t i = 0; i < COUNT_OF(graphs); ++i) {
    graphs[i] = random_graph(&state);
  }

  unsigned changed = 0;
  Buffer text = {0};
  for (int i = 0; i < 1000; ++i) {
    text.n = 0;
    add_group(&text, &state, 2, _i);
    wds_query *const query = query_of(PICK(&state, heads), text_of(&text));
    wds_query *const smaller = minimized(query);
    bool right = verdict_on(query) != WDS_DESIGN_WELL || verdict_on(smaller) == WDS_DESIGN_WELL;
    for (size_t j = 0; right && smaller != query && j < COUNT_OF(graphs); ++j) {
      right = same_bag(query, smaller, graphs[j]);
    }
    if (!right) {
      ck_abort_msg("%s became %s", wds_query_text(query, NULL), wds_query_text(smaller, NULL));
    }
    changed += smaller != query;
    wds_query_free(smaller);
    wds_query_free(query);
  }

  ck_assert_uint_gt(changed, 200);
  wd_vec_free(&text);
  for (size_t i = 0; i < COUNT_OF(graphs); ++i) {
    wds_graph_free(graphs[i]);
  }
}
END_TEST

static wds_status minimize(wds_context *ctx, void *query)
{
  wds_query *smaller = NULL;
  TRY(wds_query_minimize(ctx, query, &smaller));
  ASSERT(!strstr(wds_query_text(smaller, NULL), "OPTIONAL"));
  wds_query_free(smaller);
  return WDS_OK;
}

START_TEST(any_failure_is_survived)
{
  wds_query *const query = query_of(
      "SELECT DISTINCT *", "?x :p [] . ?y :q 1 . ?x :p 1 OPTIONAL { ?x :q [] } {} UNION {}");
  test_sweep(minimize, query);
  wds_query_free(query);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, what_goes, 0, COUNT_OF(cases));
  tcase_add_loop_test(tests, the_bag_is_the_same, 0, 2);
  tcase_add_test(tests, any_failure_is_survived);
}
