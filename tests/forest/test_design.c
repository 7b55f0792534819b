// The verdict on a query, its violations and its features.

#include "forest/queries.h"

static wds_design *design_of(const char *head, const char *pattern)
{
  wds_query *const query = query_of(head, pattern);
  wds_design *design = NULL;
  ASSERT_OK(wds_design_new(test_ctx, query, &design));
  wds_query_free(query);
  return design;
}

static wds_design_kind verdict_on(const char *pattern)
{
  wds_design *const design = design_of("SELECT *", pattern);
  const wds_design_kind kind = wds_design_type(design);
  wds_design_free(design);
  return kind;
}

START_TEST(example_1)
{
  ck_assert_int_eq(verdict_on("?x :p ?y OPTIONAL { ?z :q ?x } OPTIONAL { ?y :r ?o1 . ?o1 :r ?o2 }"),
                   WDS_DESIGN_WELL);

  wds_design *const design = design_of(
      "SELECT *", "?x :p 'é' OPTIONAL { ?z :q ?x }\r\n\rOPTIONAL { ?x :r ?z . ?z :r ?o }");
  size_t length = 0;
  ck_assert_int_eq(wds_design_type(design), WDS_DESIGN_WEAK);
  ck_assert_uint_eq(wds_design_violation_count(design), 1);
  ck_assert_int_eq(*wds_design_violation_variable(design, 0, &length), 'z');
  ck_assert_uint_eq(length, 1);
  ck_assert_uint_eq(wds_design_violation_line(design, 0, 0), 2);
  ck_assert_uint_eq(wds_design_violation_column(design, 0, 0), 22);
  ck_assert_uint_eq(wds_design_violation_line(design, 0, 1), 4);
  ck_assert_uint_eq(wds_design_violation_column(design, 0, 1), 18);
  ck_assert(
      strstr(wds_design_violation_message(design, 0, NULL),
             "?z is new in an OPTIONAL at 2:22, and is used again in a later OPTIONAL at 4:18"));

  ck_assert_int_eq(wds_design_violation_type(design, 1), 0);
  ck_assert(!wds_design_violation_variable(design, 1, NULL));
  ck_assert(!wds_design_violation_message(design, 1, NULL));
  ck_assert(!wds_design_violation_line(design, 0, 2) && !wds_design_violation_column(design, 1, 0));
  wds_design_free(design);
}
END_TEST

#define LEFT "?x :p ?y OPTIONAL { ?x :q ?z } "

static const struct {
  const char *pattern;
  wds_violation_kind kind; ///< Or zero
  const char *words;
} violations[] = {
    {LEFT "FILTER(!BOUND(?z))", WDS_VIOLATION_TOP_FILTER, "read by a FILTER"},
    {LEFT "FILTER NOT EXISTS { ?z :r ?x }", WDS_VIOLATION_TOP_FILTER, "read by a FILTER"},
    {LEFT "BIND(?z AS ?w)", WDS_VIOLATION_TOP_FILTER, "may bind nothing"},
    {LEFT "MINUS { ?z :r ?w }", WDS_VIOLATION_TOP_FILTER, "the MINUS ignores it"},
    {LEFT "OPTIONAL { ?x :r ?w FILTER(?z) }", WDS_VIOLATION_LATER_OPTIONAL, "their order"},
    {LEFT "?z :r* ?w", WDS_VIOLATION_JOIN, "must agree"},
    {LEFT "VALUES ?z { 1 }", WDS_VIOLATION_JOIN, "joined with"},
    {"SELECT * { " LEFT "} VALUES ?z { 1 }", WDS_VIOLATION_JOIN, "joined with"},
    {"GRAPH ?z { " LEFT "}", WDS_VIOLATION_JOIN, "joined with"},
    {"{ SELECT ?x ?z { " LEFT "} } ?z :r ?w", WDS_VIOLATION_JOIN, "joined with"},
    {"?x :r ?w OPTIONAL { " LEFT "FILTER(?z) }", WDS_VIOLATION_INNER_FILTER, "read by a FILTER"},
    {"?x :r ?z OPTIONAL { " LEFT "}", WDS_VIOLATION_SKIPPED_LEVEL, "does not see that value"},
    {"?x :r ?w OPTIONAL { ?x :p ?y OPTIONAL { ?x :q ?z FILTER(?w) } }", WDS_VIOLATION_SKIPPED_LEVEL,
     "?w is read in an OPTIONAL"},
    {"?x :p ?y OPTIONAL { { ?x :q ?z } UNION { ?x :r ?z } }", WDS_VIOLATION_UNION, "holds a UNION"},
    {"{ ?x :p ?z } UNION { ?x :p ?y } OPTIONAL { ?x :q ?z } OPTIONAL { ?z :r ?w }",
     WDS_VIOLATION_LATER_OPTIONAL, "?z is new"},

    {"{ ?x :p ?z } UNION { ?x :r ?z } OPTIONAL { ?x :q ?z } OPTIONAL { ?z :r ?w }"},
    {"{ " LEFT "} UNION { ?z :r ?w }"},
    {"{ SELECT ?x { " LEFT "} } ?z :r ?w"},
    {"{ SELECT ?x (COUNT(?z) AS ?n) { " LEFT "} GROUP BY ?x } OPTIONAL { ?n :r ?w } FILTER(?n)"},
    {"?x :p ?y OPTIONAL { ?x :q ?z FILTER(?z > ?y) }"},
    {"BIND(1 AS ?z) " LEFT "OPTIONAL { ?z :r ?w }"},
    {"?x :p ?y OPTIONAL { ?x :q ?z MINUS { ?x :r ?t } } FILTER EXISTS { ?x :s ?t }"},
};

START_TEST(kinds_of_violation)
{
  wds_design *const design = design_of("SELECT *", violations[_i].pattern);
  const wds_violation_kind kind = violations[_i].kind;
  ck_assert_uint_eq(wds_design_violation_count(design), kind != 0);
  ck_assert_int_eq(wds_design_violation_type(design, 0), kind);
  ck_assert_int_eq(wds_design_type(design), !kind ? WDS_DESIGN_WELL
                                            : kind <= WDS_VIOLATION_TOP_FILTER
                                                ? WDS_DESIGN_WEAK
                                                : WDS_DESIGN_NEITHER);
  ck_assert(!kind || strstr(wds_design_violation_message(design, 0, NULL), violations[_i].words));
  wds_design_free(design);

  wds_forest *const forest = forest_of(violations[_i].pattern);
  ck_assert(!forest == (kind != 0));
  wds_forest_free(forest);
}
END_TEST

static const struct {
  const char *head;
  const char *pattern;
  uint32_t features;
} features[] = {
    {"SELECT DISTINCT ?y ?z ?x ?unused", LEFT, 0},
    {"SELECT *", "?x ^:p 1 . { ?x ?p ?y } UNION {}", 0},
    {"SELECT ?x ?y", LEFT, WDS_USES_PROJECTION},
    {"SELECT *", "?x :p []", WDS_USES_BLANK_NODE},
    {"SELECT *", "FILTER(1)", WDS_USES_FILTER},
    {"SELECT *", "FILTER EXISTS {}", WDS_USES_FILTER | WDS_USES_EXISTS},
    {"SELECT *", "OPTIONAL { MINUS { {} UNION {} } }", WDS_USES_MINUS},
    {"SELECT *", "BIND(1 AS ?x)", WDS_USES_BIND},
    {"SELECT (1 AS ?x)", "", WDS_USES_BIND},
    {"SELECT *", "VALUES ?x { 1 }", WDS_USES_VALUES},
    {"SELECT *", "?x :p/:q ?y", WDS_USES_PATH},
    {"SELECT *", "SELECT * {} LIMIT 1", WDS_USES_SUBQUERY | WDS_USES_SLICE},
    {"SELECT *", "GRAPH :g {}", WDS_USES_GRAPH},
    {"SELECT *", "SERVICE :s {}", WDS_USES_SERVICE},
    {"SELECT (COUNT(*) AS ?n)", "", WDS_USES_AGGREGATE},
    {"SELECT * FROM :g", "", WDS_USES_DATASET},
    {"ASK", LEFT, WDS_USES_ASK},
    {"CONSTRUCT {}", LEFT, WDS_USES_CONSTRUCT},
    {"DESCRIBE ?x", LEFT, WDS_USES_DESCRIBE},
};

START_TEST(features_outside_the_fragment)
{
  wds_query *const query = query_of(features[_i].head, features[_i].pattern);
  wds_design *const design = design_of(features[_i].head, features[_i].pattern);
  const uint32_t expected = features[_i].features;
  ck_assert_uint_eq(wds_design_features(design), expected);

  wds_forest *forest = NULL;
  ASSERT_STATUS(wds_forest_new_query(test_ctx, query, &forest),
                expected ? WDS_UNSUPPORTED : WDS_OK);
  if (expected) {
    ASSERT_MESSAGE(wds_query_feature_name(expected & (~expected + 1)));
    ck_assert_uint_gt(wds_context_error_line(test_ctx), 0);
    ASSERT_OK(wds_forest_new_skeleton(test_ctx, query, &forest));
  }
  ck_assert(!wds_query_feature_name(WDS_USES_ASK | WDS_USES_BIND));
  wds_forest_free(forest);
  wds_design_free(design);
  wds_query_free(query);
}
END_TEST

START_TEST(lifting_is_capped)
{
  // Five branches are written, and lifting makes nine.
  wds_query *const query = query_of("SELECT *", "{} UNION {} UNION {} . {} UNION {} UNION {}");
  wds_forest *forest = NULL;
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TREES, 3));
  ASSERT_STATUS(wds_forest_new_query(test_ctx, query, &forest), WDS_SIZE_LIMIT);
  ASSERT_MESSAGE("more than 3 trees");
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TREES, 4));
  ASSERT_OK(wds_forest_new_query(test_ctx, query, &forest));
  ck_assert_uint_eq(wds_forest_tree_count(forest), 9);
  wds_forest_free(forest);
  wds_query_free(query);

  Buffer text = {0};
  for (int i = 0; i < 100; ++i) {
    ADD(&text, "{ ?x :p ?y } UNION { ?x :q ?y } ");
  }
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TREES, 0));
  ck_assert_int_eq(verdict_on(text_of(&text)), WDS_DESIGN_UNKNOWN);
  ADD(&text, "OPTIONAL { ?x :q ?z } ?z :p ?z");
  ck_assert_int_eq(verdict_on(text_of(&text)), WDS_DESIGN_NEITHER);
  wd_vec_free(&text);
}
END_TEST

// The definitions, read literally on each branch of a random pattern.

typedef enum {
  TRIPLE,
  AND,
  OPT,
  UNION,
  FILTER,
} Operator;

/// In preorder: the left operand follows it, and the right one runs from `right` to before `end`.
typedef struct {
  Operator op;
  int right;
  int end;
  unsigned variables; ///< That it mentions itself, as bits
  bool top;           ///< Whether it is on no OPT's right side
} Subpattern;

typedef struct {
  Subpattern at[64];
  int n;
  bool live[64]; ///< In the branch at hand
} RandomPattern;

static void generate(RandomPattern *p, uint64_t *state, int depth, bool top, Buffer *text)
{
  static const Operator operators[] = {TRIPLE, AND, OPT, OPT, OPT, UNION, FILTER};
  Subpattern *const s = &p->at[p->n++];
  const uint32_t a = test_random(state, 2);
  const uint32_t b = test_random(state, 6);
  *s = (Subpattern){depth ? PICK(state, operators) : TRIPLE, .top = top};
  s->op = s->op == UNION && !top ? AND : s->op;

  ADD(text, "{ ");
  if (s->op == TRIPLE) {
    s->variables = 1U << a | 1U << b;
    ADD(text, "?v%u :p ?v%u ", a, b);
  } else {
    generate(p, state, depth - 1, top, text);
  }
  s->right = p->n;
  if (s->op == FILTER) {
    s->variables = 1U << b;
    ADD(text, "FILTER(BOUND(?v%u)) ", b);
  } else if (s->op != TRIPLE) {
    ADD(text, "%s", s->op == OPT ? "OPTIONAL { " : s->op == UNION ? "UNION " : "");
    generate(p, state, depth - 1, top && s->op != OPT, text);
    ADD(text, "%s", s->op == OPT ? "} " : "");
  }
  s->end = p->n;
  ADD(text, "} ");
}

static unsigned mentioned(const RandomPattern *p, int first, int end, bool bound_only)
{
  unsigned variables = 0;
  for (int i = first; i < end; ++i) {
    variables |= p->live[i] && (p->at[i].op == TRIPLE || !bound_only) ? p->at[i].variables : 0;
  }
  return variables;
}

static bool dominates(const RandomPattern *p, int first, int second)
{
  for (int j = 0; j < first; ++j) {
    const Subpattern *const s = &p->at[j];
    if (s->op == OPT && first < s->right && second >= s->right && second < s->end) {
      return true;
    }
  }
  return false;
}

static wds_design_kind judge_mention(const RandomPattern *p, int opt, int other)
{
  const Subpattern *const o = &p->at[opt];
  const Subpattern *const s = &p->at[other];
  const unsigned fresh =
      mentioned(p, o->right, o->end, s->op == FILTER) & ~mentioned(p, opt, o->right, true);
  if (!p->live[other] || (other >= opt && other < o->end) || !(fresh & s->variables)) {
    return WDS_DESIGN_WELL;
  }
  if (s->op == FILTER && s->top) {
    return other < opt && opt < s->end ? WDS_DESIGN_WEAK : WDS_DESIGN_WELL;
  }
  return dominates(p, opt, other) ? WDS_DESIGN_WEAK : WDS_DESIGN_NEITHER;
}

/// Tries every choice at the unions from `from` on.
static wds_design_kind judge_branches(RandomPattern p, int from)
{
  wds_design_kind worst = WDS_DESIGN_WELL;
  for (int i = from; i < p.n; ++i) {
    if (p.live[i] && p.at[i].op == UNION) {
      RandomPattern left = p;
      memset(left.live + p.at[i].right, 0, (size_t)(p.at[i].end - p.at[i].right));
      memset(p.live + i, 0, (size_t)(p.at[i].right - i));
      const wds_design_kind kind = judge_branches(left, i + 1);
      worst = MAX(worst, kind);
    }
  }
  for (int opt = 0; opt < p.n; ++opt) {
    for (int other = 0; p.live[opt] && p.at[opt].op == OPT && other < p.n; ++other) {
      const wds_design_kind kind = judge_mention(&p, opt, other);
      worst = MAX(worst, kind);
    }
  }
  return worst;
}

START_TEST(verdicts_follow_the_definitions)
{
  uint64_t state = 1;
  unsigned seen[WDS_DESIGN_UNKNOWN] = {0};
  Buffer text = {0};
  for (int i = 0; i < 5000; ++i) {
    RandomPattern p = {0};
    text.n = 0;
    generate(&p, &state, 2 + i % 3, true, &text);
    memset(p.live, true, sizeof p.live);
    const wds_design_kind expected = judge_branches(p, 0);
    if (verdict_on(text_of(&text)) != expected) {
      ck_abort_msg("the verdict should be %d on %s", expected, text.at);
    }
    ++seen[expected];
  }
  ck_assert(seen[WDS_DESIGN_WELL] > 200 && seen[WDS_DESIGN_WEAK] > 200 &&
            seen[WDS_DESIGN_NEITHER] > 200);
  wd_vec_free(&text);
}
END_TEST

static wds_status judge(wds_context *ctx, void *query)
{
  wds_design *design = NULL;
  TRY(wds_design_new(ctx, query, &design));
  ck_assert_uint_eq(wds_design_violation_count(design), 3);
  wds_design_free(design);
  return WDS_OK;
}

START_TEST(any_failure_is_survived)
{
  wds_query *const query = query_of(
      "SELECT ?x", LEFT "BIND(?z AS ?w) OPTIONAL { { ?z :p 1 } UNION {} } MINUS { ?x :p 2 }");
  test_sweep(judge, query);
  wds_query_free(query);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, example_1);
  tcase_add_loop_test(tests, kinds_of_violation, 0, COUNT_OF(violations));
  tcase_add_loop_test(tests, features_outside_the_fragment, 0, COUNT_OF(features));
  tcase_add_test(tests, lifting_is_capped);
  tcase_add_test(tests, verdicts_follow_the_definitions);
  tcase_add_test(tests, any_failure_is_survived);
}
