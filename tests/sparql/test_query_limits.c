// Deep, long and large queries.

#include "sparql/write.h"
#include "support/support.h"

/// A query that is `start`, then `open` many times, `middle`, `close` as often, and `end`. A # in
/// `open` stands for the number of the repeat.
typedef struct {
  const char *start;
  const char *open;
  const char *middle;
  const char *close;
  const char *end;
  unsigned levels; ///< Of nesting that each repeat adds
} Shape;

static const Shape deep[] = {
    {"ASK {", "{", "", "}", "}", 1},
    {"ASK {", "OPTIONAL {", "", "}", "}", 1},
    {"ASK {", "{} UNION {", "", "}", "}", 1},
    {"ASK {", "SELECT ?a {", "", "}", "}", 1},
    {"ASK {", "FILTER NOT EXISTS {", "", "}", "}", 1},
    {"ASK {", "SELECT (EXISTS {", "", "} AS ?v) {}", "}", 2},
    {"ASK {", "SELECT * {} ORDER BY EXISTS {", "", "}", "}", 1},
    {"ASK { ?a a", "[ a ", "1", "]", "}", 1},
    {"ASK { ?a a", "(", "1", ")", "}", 1},
    {"ASK { ?a", "(a|a/^", "a", "*)", "1 }", 1},
    {"ASK { FILTER", "(1 || 1 && 1 = 1 + 1 * -", "?a", ")", "}", 1},
    {"ASK { FILTER", " STR(1 || 1 && 1 = 1 + 1 * !", "?a", ")", "}", 1},
};

static const Shape flat[] = {
    {"ASK { {}", "UNION { ?a a ?v# }", "", "", "}"},
    {"SELECT * {", "OPTIONAL { ?a a ?v# }", "", "", "}"},
    {"SELECT * {", "?v# <x:#> [] . FILTER(?v#)", "", "", "}"},
    {"SELECT * {", "BIND(# AS ?v#)", "", "", "}"},
    {"ASK {", "{ SELECT ?v# { ?a a _:b# } }", "", "", "}"},
    {"ASK { FILTER(1", "|| ?a = #", "", "", ") }"},
    {"ASK { FILTER(true", "-true", "", "", ") }"},
    {"ASK { ?a a", "/a", "(", " 1", ") }"},
    {"ASK { VALUES (?a ?b) {", "(# UNDEF)", "", "", "} }"},
    {"", "PREFIX p#: <x:#/>", "ASK {", " p7:a a 1 .", "}"},
    {"SELECT", "(SUM(?v#) AS ?s#)", "{} ORDER BY", " ?a", ""},
};

static Buffer build(const Shape *shape, unsigned repeats)
{
  Buffer text = {0};
  ASSERT_OK(wd_buffer_add(test_ctx, &text, wd_str(shape->start)));
  for (unsigned i = 0; i < repeats; ++i) {
    for (const char *c = shape->open; *c; ++c) {
      ASSERT_OK(*c == '#' ? wd_buffer_printf(test_ctx, &text, "%u", i)
                          : VEC_PUSH(test_ctx, &text, *c));
    }
  }
  ASSERT_OK(wd_buffer_add(test_ctx, &text, wd_str(shape->middle)));
  for (unsigned i = 0; i < repeats; ++i) {
    ASSERT_OK(wd_buffer_add(test_ctx, &text, wd_str(shape->close)));
  }
  ASSERT_OK(wd_buffer_add(test_ctx, &text, wd_str(shape->end)));
  return text;
}

/// Parses and writes a shape, and returns the steps that this took.
static uint64_t try_shape(const Shape *shape, unsigned repeats, wds_status expected)
{
  Buffer text = build(shape, repeats);
  const uint64_t before = test_ctx->work;
  wds_query *query = NULL;
  ASSERT_STATUS(wds_query_parse(test_ctx, text.at, text.n, &query), expected);
  ASSERT_OK(query ? wd_write_query(test_ctx, &text, query, NULL) : WDS_OK);
  wds_query_free(query);
  wd_vec_free(&text);
  return test_ctx->work - before;
}

static void try_depths(void *payload)
{
  const Shape *const shape = payload;
  try_shape(shape, 255 / shape->levels, WDS_OK);
  try_shape(shape, 256 / shape->levels, WDS_SIZE_LIMIT);
  try_shape(shape, 20000, WDS_SIZE_LIMIT);
  ASSERT_MESSAGE("nested more than 256 levels");
}

START_TEST(every_kind_of_nesting_is_limited)
{
  test_on_small_stack(try_depths, (void *)&deep[_i]);
}
END_TEST

static void try_lengths(void *payload)
{
  ck_assert_uint_lt(try_shape(payload, 10000, WDS_OK), 15 * try_shape(payload, 1000, WDS_OK));
}

START_TEST(flat_lists_take_linear_work)
{
  test_on_small_stack(try_lengths, (void *)&flat[_i]);
}
END_TEST

START_TEST(sizes_are_limited)
{
  static const Shape terms[] = {
      {"ASK { ?a a '", "x", "", "", "' }"}, {"ASK { ?a a <x:", "x", "", "", "> }"},
      {"ASK { ?a a ?", "x", "", "", " }"},  {"ASK { ?a a _:", "x", "", "", " }"},
      {"ASK { ?a a ", "1", "", "", " }"},   {"PREFIX : <x:", "x", "> ASK { ?a a :", "x", " }"},
  };
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TERM_SIZE, 100));
  for (size_t i = 0; i < COUNT_OF(terms); ++i) {
    try_shape(&terms[i], 45, WDS_OK);
    try_shape(&terms[i], *terms[i].close ? 60 : 101, WDS_SIZE_LIMIT);
    ASSERT_MESSAGE("term is longer than the limit of 100 bytes");
  }

  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_QUERY_SIZE, 50));
  try_shape(&terms[0], 45, WDS_SIZE_LIMIT);
  ASSERT_MESSAGE("query is longer than the limit of 50 bytes");
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, every_kind_of_nesting_is_limited, 0, COUNT_OF(deep));
  tcase_add_loop_test(tests, flat_lists_take_linear_work, 0, COUNT_OF(flat));
  tcase_add_test(tests, sizes_are_limited);
}
