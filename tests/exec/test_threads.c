// Threads within one query, and many queries on one graph.

#include "exec/fixture.h"

#include <pthread.h>

static wds_graph *load_random(void)
{
  enum {
    NODES = 3000
  };

  uint64_t seed = 1;
  Buffer data = {0};
  for (unsigned u = 0; u < NODES; ++u) {
    ADD(&data, ":n%u :n %u .\n", u, test_random(&seed, 100));
    for (unsigned i = 0; i < 8; ++i) {
      ADD(&data, ":n%u :p :n%u .\n", u, (u + test_random(&seed, 40)) % NODES);
    }
  }

  // One node near the end has more rows than a worker may store.
  for (unsigned i = 0; i < 400; ++i) {
    ADD(&data, ":n2900 :q :m%u .\n", i);
  }

  wds_graph *const graph = load(data.at);
  wd_vec_free(&data);
  return graph;
}

static const char *const QUERIES[] = {
    "SELECT * { ?a :p ?b , ?c . ?b :p ?c . ?c :n ?n FILTER(?n < 20) }",
    "SELECT ?a ?x ?y { ?a :p ?b . ?b :p ?a OPTIONAL { ?a :q ?x , ?y } }",
    "SELECT ?n (COUNT(*) AS ?c) { ?a :n ?n ; :p ?b , ?c2 . ?b :p ?c2 } GROUP BY ?n",
    "SELECT (COUNT(*) AS ?c) { ?a :p ?b . ?b :p ?d . ?d :p ?a }",
    "SELECT DISTINCT ?n { ?a :p ?b , ?c . ?b :p ?c . ?c :n ?n FILTER NOT EXISTS { ?c :p ?c } }",
    "SELECT * { ?a :p ?b , ?c . ?b :p ?c . ?c :n 7 , ?n } LIMIT 100",
    "SELECT * { ?a :n 7 { SELECT DISTINCT ?a { ?a :p ?b , ?d . ?b :p ?d } } }",
    "SELECT * { ?a :n ?n OPTIONAL { ?a :q ?b } MINUS { ?b :p ?d , ?e . ?d :p ?e ; :n 3 } }",
};

static void run_on_threads(const wds_graph *graph, const char *query, unsigned threads,
                           Buffer *rows)
{
  wds_statement *const statement = prepare(query, graph);
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_THREADS, threads));
  ASSERT_OK(read_rows(test_ctx, statement, rows));
  wds_statement_free(statement);
}

START_TEST(any_number_of_threads_gives_the_same_rows_in_the_same_order)
{
  wds_graph *const graph = load_random();
  Buffer one = {0};
  Buffer many = {0};
  run_on_threads(graph, QUERIES[_i], 1, &one);
  run_on_threads(graph, QUERIES[_i], 3, &many);
  ck_assert_uint_gt(one.n, 0);
  ck_assert(wd_str_equal(wd_buffer_str(&one), wd_buffer_str(&many)));
  wd_vec_free(&one);
  wd_vec_free(&many);
  wds_graph_free(graph);
}

typedef struct {
  wds_context *ctx;
  const wds_query *query;
  const wds_graph *graph;
  atomic_uint runs;
  uint64_t rows;
  wds_status status;
  pthread_t thread;
} Reader;

static void *read_until_cancelled(void *argument)
{
  Reader *const reader = argument;
  while (!reader->status) {
    wds_statement *statement = NULL;
    reader->status = wds_statement_prepare(reader->ctx, reader->query, reader->graph, &statement);
    for (uint32_t count = 1; count && !reader->status;) {
      reader->status = wds_statement_step_batch(reader->ctx, statement, &count);
    }

    reader->rows = reader->status ? reader->rows : wds_statement_row_count(statement);
    wds_statement_free(statement);
    ++reader->runs;
  }
  return NULL;
}

START_TEST(threads_share_a_graph_and_a_query_while_another_cancels)
{
  wds_graph *const graph = load_random();
  wds_statement *const model = prepare(QUERIES[0], graph);
  Reader readers[4] = {{0}};
  for (Reader *r = readers; r < readers + COUNT_OF(readers); ++r) {
    ASSERT_OK(wds_context_new(&r->ctx));
    ASSERT_OK(wds_context_set_limit(r->ctx, WDS_LIMIT_THREADS, 2));
    r->query = wds_statement_query(model);
    r->graph = graph;
    ck_assert(!pthread_create(&r->thread, NULL, read_until_cancelled, r));
  }

  const uint64_t rows = count_rows(QUERIES[0], graph, NULL);
  for (Reader *r = readers; r < readers + COUNT_OF(readers); ++r) {
    while (!r->runs) {
      sched_yield();
    }
    wds_context_cancel(r->ctx);
    ck_assert(!pthread_join(r->thread, NULL));
    ck_assert_int_eq(r->status, WDS_CANCELLED);
    ck_assert_uint_eq(r->rows, rows);
    wds_context_free(r->ctx);
  }

  wds_statement_free(model);
  wds_graph_free(graph);
}

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, any_number_of_threads_gives_the_same_rows_in_the_same_order, 0,
                      COUNT_OF(QUERIES));
  tcase_add_test(tests, threads_share_a_graph_and_a_query_while_another_cancels);
}
