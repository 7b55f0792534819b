// Narrow patterns take polynomial work however their edges are written and wherever they stand.
//
// The data is complete and tripartite, so every shape has a vast number of matches. A flaw, which
// is a filter on one edge that nothing passes, leaves it as many partial matches and no whole one.

#include "exec/fixture.h"

enum {
  NODES = 6,
  VERTICES = 40,
  ENOUGH = 2000000, ///< Steps
};

typedef enum {
  TREE,
  CYCLE,
  LADDER,
  TWO_TREE,
  SUBDIVIDED_TWO_TREE,
  SHAPE_COUNT,
} Shape;

typedef struct {
  unsigned edges[4 * VERTICES][2];
  unsigned count;
  uint64_t seed;
} Outline;

/// Ways to write an edge from U to V, whose number is N.
static const char *const EDGES[] = {
    "U :r V .",
    "U ?pN V .",
    "U :r|:s V .",
    "U :r+ V .",
    "U !:s V .",
    "{ U :r V } UNION { V :r U }",
    "GRAPH ?g { U :r V }",
    "U :r [] . V :r [] FILTER(U != V)",
    "U :r [] . V :r [] MINUS { U :s V }",
    "U :r V FILTER NOT EXISTS { V :s ?z }",
    "U :r V OPTIONAL { V :r ?wN }",
};

/// Queries around a pattern P, or F if it has the flaw.
static const struct {
  const char *text;
  uint64_t rows;
} QUERIES[] = {
    {"SELECT * { F }", 0},
    {"ASK { F }", 0},
    {"SELECT * { P } LIMIT 10", 10},
    {"SELECT DISTINCT ?v0 { P FILTER(?v1 != ?v39) }", NODES},
    {"SELECT (COUNT(*) AS ?n) { P }", 1},
    {"SELECT (COUNT(*) AS ?n) { P } GROUP BY ?v20", NODES},
    {"SELECT * { :n0 :r ?v0 OPTIONAL { F } }", 4},
    {"SELECT * { :n0 :r ?v0 FILTER NOT EXISTS { F } }", 4},
    {"SELECT * { :n0 :r ?v0 MINUS { P } }", 0},
    {"SELECT * { OPTIONAL { :n0 :r ?v0 } MINUS { P } }", 0},
    {"SELECT * { GRAPH ?h { F } }", 0},
    {"SELECT (COUNT(*) AS ?n) { :n0 :r ?x { P FILTER(!BOUND(?x)) } }", 1},
};

static void add_edge(Outline *outline, unsigned u, unsigned v)
{
  // Shuffles as it goes, so that the order in which edges are written is no help.
  unsigned *const place = outline->edges[test_random(&outline->seed, outline->count + 1)];
  memmove(outline->edges[outline->count++], place, sizeof *outline->edges);
  place[0] = u;
  place[1] = v;
}

/// Joins a new vertex to the earlier ones.
static void add_vertex(Outline *outline, Shape shape, unsigned v)
{
  const unsigned *const old = outline->edges[test_random(&outline->seed, outline->count)];
  const unsigned ends[] = {old[0], old[1]};
  if (shape == TREE) {
    add_edge(outline, (v - 1) / 2, v);
  } else if (shape == CYCLE) {
    add_edge(outline, v - 1, v);
  } else if (shape == LADDER) {
    add_edge(outline, v - 2, v);
  } else if (shape == TWO_TREE || !(v % 2)) {
    add_edge(outline, ends[0], v);
    add_edge(outline, v + (shape != TWO_TREE), ends[1]);
  }

  if (v % 2 && (shape == LADDER || shape == SUBDIVIDED_TWO_TREE)) {
    add_edge(outline, v - 1, v);
  } else if (shape == CYCLE && v == VERTICES - 1) {
    add_edge(outline, v, 0);
  }
}

static void add_pattern(Buffer *query, const Outline *outline, const char *form)
{
  for (unsigned i = 0; i < outline->count; ++i) {
    for (const char *c = form; *c; ++c) {
      const bool word = (c > form && c[-1] >= 'A' && c[-1] <= 'Z') || (c[1] >= 'A' && c[1] <= 'Z');
      if (!word && (*c == 'U' || *c == 'V')) {
        ADD(query, "?v%u", outline->edges[i][*c == 'V']);
      } else if (!word && *c == 'N') {
        ADD(query, "%u", i);
      } else {
        ADD(query, "%c", *c);
      }
    }
    ADD(query, "\n");
  }
}

static void write_query(Buffer *query, const char *text, const Outline *outline, const char *form)
{
  const char *const flawed = strstr(text, " F ");
  const char *const hole = flawed ? flawed : strstr(text, " P ");
  ADD(query, "%.*s ", (int)(hole - text), text);
  add_pattern(query, outline, form);
  if (flawed) {
    const unsigned *const edge = outline->edges[outline->count - 1];
    ADD(query, "FILTER(STR(?v%u) = CONCAT(STR(?v%u), '!'))", edge[0], edge[1]);
  }
  ADD(query, "%s", hole + 2);
}

static wds_graph *load_tripartite(void)
{
  Buffer data = {0};
  for (unsigned u = 0; u < NODES; ++u) {
    for (unsigned v = 0; v < NODES; ++v) {
      if (u % 3 != v % 3) {
        ADD(&data, ":n%u :r :n%u . :g { :n%u :r :n%u }\n", u, v, u, v);
      }
    }
  }

  wds_graph *const graph = load(data.at);
  wd_vec_free(&data);
  return graph;
}

/// Cancels a query at a given count of steps, where a blow-up would never end.
static bool has_time(void *deadline, const char *stage, uint64_t done, uint64_t total)
{
  (void)stage;
  (void)done;
  (void)total;
  return test_ctx->work < *(const uint64_t *)deadline;
}

START_TEST(a_narrow_pattern_takes_little_work)
{
  const char *const form = EDGES[_i / SHAPE_COUNT];
  Outline outline = {{{0, 1}}, 1, (uint64_t)_i};
  for (unsigned v = 2; v < VERTICES; ++v) {
    add_vertex(&outline, (Shape)(_i % SHAPE_COUNT), v);
  }

  uint64_t deadline = 0;
  wds_graph *const graph = load_tripartite();
  wds_context_set_progress(test_ctx, has_time, &deadline);
  for (size_t i = 0; i < COUNT_OF(QUERIES); ++i) {
    Buffer query = {0};
    write_query(&query, QUERIES[i].text, &outline, form);
    deadline = test_ctx->work + ENOUGH;
    ck_assert_uint_eq(count_rows(query.at, graph, NULL), QUERIES[i].rows);
    wd_vec_free(&query);
  }
  wds_context_set_progress(test_ctx, NULL, NULL);
  wds_graph_free(graph);
}

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, a_narrow_pattern_takes_little_work, 0, COUNT_OF(EDGES) * SHAPE_COUNT);
}
