// The algebra that texts give, the errors, and the public getters.

#include "dump.h"
#include "sparql/walk.h"
#include "sparql/write.h"
#include "support/texts.h"

#define PROLOGUE "PREFIX : <x:> "
#define NIL "<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>"
#define FIRST "<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>"
#define REST "<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>"

static wds_query *parse(const char *text)
{
  return query_from_text(wd_str(text));
}

/// Checks what a buffer holds, and frees it.
static void assert_text(Buffer *buffer, const char *expected)
{
  const char *const text = text_of(buffer);
  ck_assert_str_eq(text, expected);
  wd_vec_free(buffer);
}

static const char *const translations[][2] = {
    {"SELECT * { ?b :p ?a FILTER(?c) ?a :q 1, 2; :r 3;; }",
     "select * ?b ?a (group (bgp ?b <x:p> ?a . ?a <x:q> 1 . ?a <x:q> 2 . ?a <x:r> 3) filter ?c)"},
    {"ASK { OPTIONAL { { FILTER(?a) } } OPTIONAL { FILTER(?b) } }",
     "ask (group (optional (group (group filter ?a))) (optional (group filter ?b)))"},
    {"SELECT * { {} UNION {} UNION {} MINUS { ?m :p 1 } GRAPH ?g {} SERVICE SILENT :s {} }",
     "select * ?g (group (union (group) (group) (group)) (minus (group (bgp ?m <x:p> 1))) "
     "(graph ?g (group)) (service silent <x:s> (group)))"},
    {"ASK { MINUS { ?a :p 1 } FILTER EXISTS { ?a :p 1 } { BIND(1 AS ?a) } }",
     "ask (group (minus (group (bgp ?a <x:p> 1))) (group (bind ?a 1)) "
     "filter (exists (group (bgp ?a <x:p> 1))))"},
    {"SELECT * { ?s :p [ :q ?o ], _:a FILTER(1) _:a :r [] }",
     "select * ?s ?o (group (bgp ?s <x:p> _0 . _0 <x:q> ?o . ?s <x:p> _1 . _1 <x:r> _2) filter 1)"},
    {"ASK { (1 ()) }", "ask (group (bgp _0 " FIRST " 1 . _0 " REST " _1 . _1 " FIRST " " NIL
                       " . _1 " REST " " NIL "))"},
    {"SELECT * { ?a ^:p ?b; (:q) ?c }",
     "select * ?a ?b ?c (group (bgp ?b <x:p> ?a . ?a <x:q> ?c))"},
    {"ASK { ?a ^:p*/(:q|:r)+|(:s?)? ?b }",
     "ask (group (bgp ?a (| (/ (^ (* <x:p>)) (+ (| <x:q> <x:r>))) (? (? <x:s>))) ?b))"},
    {"ASK { ?a !(:p|^:q|:r)/!^:s/!() ?b }",
     "ask (group (bgp ?a (/ (| (! <x:p> <x:r>) (^ (! <x:q>))) (^ (! <x:s>)) (!)) ?b))"},
    {"ASK { ?a :p +01, 1.50, -.5, 1.E+3, TRUE, 7. }",
     "ask (group (bgp ?a <x:p> +01 . ?a <x:p> 1.50 . ?a <x:p> -.5 . ?a <x:p> 1.E+3 . "
     "?a <x:p> true . ?a <x:p> 7))"},
    {"ASK { '''a''\n''' :a.b\\~%41 \"\\u0022\\\\u0022\"@EN-gb. 'x'^^:t :1 : }",
     "ask (group (bgp \"a''\\n\" <x:a.b~%41> \"\\\"\\\\u0022\"@en-gb . \"x\"^^<x:t> <x:1> <x:>))"},
    {"\\u0041SK \\u007B $\\u0078 :\\U00000070 <x:\\u00E9> } # \\u000A }",
     "ask (group (bgp ?x <x:p> <x:\xC3\xA9>))"},
    {"BASE <http://a/b/c> BASE <../d/> PREFIX : <e#> ASK { <f> :g <http://h/../i> }",
     "ask (group (bgp <http://a/d/f> <http://a/d/e#g> <http://h/../i>))"},
    {"ASK { FILTER(?a -1*2 + - 3 / (?b / 4) < 5 || !?c && ?d NOT IN () || :f(?e IN (1, 2))) }",
     "ask (group filter (|| (< (sum ?a inverse (product 1 2) (product (- 3) inverse "
     "(product ?b inverse 4))) 5) (&& (! ?c) (not-in ?d)) (call <x:f> (in ?e 1 2))))"},
    {"ASK { FILTER isURI(uri(?a)) FILTER NOT EXISTS {} FILTER(true-true-true) }",
     "ask (group filter (ISIRI (IRI ?a)) filter (not-exists (group)) "
     "filter (sum true inverse true inverse true))"},
    {"SELECT * { VALUES ?a { 1 UNDEF } VALUES () { () () } } VALUES (?b ?a) { (UNDEF :c) }",
     "select * ?a ?b (group (values ?a x2 1 -) (values x2)) (values ?b ?a x1 - <x:c>)"},
    {"SELECT * { ?a :p ?b { SELECT (?a + ?b AS ?c) ?a { ?a :q ?b } } }",
     "select * ?a ?b ?c (group (bgp ?a <x:p> ?b) (group (select ?c ?a (group (bgp ?a <x:q> ?b/0)) "
     "assign ?c (sum ?a ?b/0))))"},
    {"SELECT ?a { SELECT ?a { SELECT DISTINCT * { ?a :p ?b, [] } } }",
     "select ?a (group (select ?a (group (select distinct * ?a ?b/0 "
     "(group (bgp ?a <x:p> ?b/0 . ?a <x:p> _1))))))"},
    {"SELECT (EXISTS { SELECT ?b {} } AS ?a) { { SELECT ?c { ?c :p ?a } } }",
     "select ?a (group (group (select ?c (group (bgp ?c <x:p> ?a/0))))) "
     "assign ?a (exists (group (select ?b (group))))"},
    {"SELECT ?a (COUNT(*) AS ?n) (?n + 1 AS ?m) {} GROUP BY ?a (?a) STR(?b) (1 AS ?c) "
     "HAVING BOUND(?b) (?c) ORDER BY ?n DESC(?b)",
     "select ?a ?n ?m (group) grouped key ?a ?a key _0 (STR ?b) key ?c 1 having (BOUND (SAMPLE "
     "?b)) "
     "having ?c assign ?n (COUNT) assign ?m (sum ?n 1) asc ?n desc (SAMPLE ?b)"},
    {"SELECT (GROUP_CONCAT(DISTINCT ?a; separator='|') AS ?a) { ?a :p 1 }",
     "select ?a (group (bgp ?a <x:p> 1)) grouped assign ?a (GROUP_CONCAT distinct ?a '|')"},
    {"SELECT (COUNT(*) AS ?n) {} GROUP BY ?n",
     "select ?n (group) grouped key _0 ?n assign ?n (COUNT)"},
    {"SELECT (:f(DISTINCT ?a) AS ?b) {} GROUP BY ?c",
     "select ?b (group) grouped key ?c ?c assign ?b (call distinct <x:f> ?a)"},
    {"SELECT REDUCED ?a ?a FROM :g FROM NAMED :h {} ORDERBY ?a OFFSET 2 LIMIT3",
     "select reduced ?a (group) asc ?a offset 2 limit 3 from <x:g> named <x:h>"},
    {"ASK {} LIMIT 99999999999999999999", "ask (group)"},
    {"CONSTRUCT { _:a :p ?b, [] } { _:a :q ?c }",
     "construct _:0 <x:p> ?b . _:0 <x:p> _:1 using ?b (group (bgp _2 <x:q> ?c))"},
    {"CONSTRUCT WHERE { ?a :p [] }", "construct ?a <x:p> _:0 using ?a (group (bgp ?a <x:p> _1))"},
    {"DESCRIBE :a ?b", "describe <x:a> ?b using ?b (group)"},
    {"DESCRIBE * { ?a :p [] }", "describe ?a using * ?a (group (bgp ?a <x:p> _0))"},
};

static wds_query *parse_with_prologue(wds_context *ctx, const char *body, wds_status *status)
{
  Buffer text = {0};
  wds_query *query = NULL;
  *status = wd_buffer_printf(ctx, &text, PROLOGUE "\n%s", body);
  if (!*status) {
    *status = wds_query_parse(ctx, text.at, text.n, &query);
  }
  wd_vec_free(&text);
  return query;
}

START_TEST(texts_give_their_algebra)
{
  wds_status status = WDS_OK;
  wds_query *const query = parse_with_prologue(test_ctx, translations[_i][0], &status);
  Buffer dump = {0};
  ASSERT_OK(status);
  ASSERT_OK(dump_query(test_ctx, &dump, query));
  assert_text(&dump, translations[_i][1]);
  ASSERT_OK(check_round_trip(test_ctx, query));
  wds_query_free(query);
}
END_TEST

static const struct {
  const char *text;
  uint64_t column;
  const char *message;
} mistakes[] = {
    {"", 1, "expected SELECT, ASK, CONSTRUCT or DESCRIBE, found the end of the query"},
    {"SELECT { }", 8, "expected a variable, '*' or (expression AS ?variable), found '{'"},
    {"ASK { ?\xC3\xA9 :p }", 13, "expected an object, found '}'"},
    {"ASK { ?a :p ?b ?c :p ?d }", 16, "expected '.', ';', ',' or '}', found '?c'"},
    {"ASK { ?a\xC2\xA0:p ?b }", 9, "found the character U+00A0"},
    {"ASK { ?a <x:a b> ?b }", 10, "an IRI must end in '>'"},
    {"ASK { ?a <p> ?b }", 10, "the IRI <p> is relative, and there is no BASE"},
    {"ASK { ?a rdfs:label ?b }", 10, "add PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>"},
    {"ASK { ?a mine:p ?b }", 10, "the prefix 'mine:' is not declared"},
    {"ASK { ?a :p 'b }", 13, "this string is not closed on its line"},
    {"ASK { ?a :p '\\d' }", 14, "unknown escape"},
    {"ASK { ?a :p '\\uD800' }", 14, "no surrogate"},
    {"ASK { ?a :p%4 1 }", 12, "two hexadecimal digits"},
    {"ASK { ?a :p\\: 1 }", 12, "cannot hold this escape"},
    {"ASK { ?a :p (1 }", 16, "expected a term or ')'"},
    {"ASK { FILTER :f }", 17, "expected '('"},
    {"ASK { FILTER STR(1, 2) }", 14, "STR takes 1 argument, not 2"},
    {"ASK { FILTER REGEX(1) }", 14, "REGEX takes 2 or 3 arguments, not 1"},
    {"ASK { FILTER BOUND(1) }", 20, "expected a variable"},
    {"ASK { FILTER(- - 1) }", 16, "expected an expression"},
    {"ASK {} LIMIT -1", 14, "without a sign"},
    {"ASK { ?a :p 1 BIND(1 AS ?a) }", 25, "?a is already in scope"},
    {"ASK { { SELECT ?a {} } BIND(1 AS ?a) }", 34, "?a is already in scope"},
    {"SELECT (1 AS ?a) { ?a :p 1 }", 14, "?a is already in scope"},
    {"SELECT (1 AS ?a) { ?a :p 1 } GROUP BY ?a", 14, "?a is already in scope"},
    {"SELECT ?a (1 AS ?a) {}", 17, "?a is already in scope"},
    {"SELECT ?a { ?a :p 1 } GROUP BY (1 AS ?a)", 38, "?a is already in scope"},
    {"SELECT ?a (SUM(?b) AS ?c) {}", 8, "?a is not grouped"},
    {"SELECT (1 + ?b AS ?c) {} GROUP BY ?a", 13, "?b is not grouped"},
    {"SELECT * {} GROUP BY ?a", 8, "SELECT * cannot be used with grouping"},
    {"ASK { FILTER(SUM(1)) }", 14, "SUM is an aggregate"},
    {"SELECT (MAX(MIN(1)) AS ?a) {}", 13, "MIN is an aggregate"},
    {"ASK {} HAVING EXISTS { FILTER(AVG(1)) }", 31, "AVG is an aggregate"},
    {"ASK { FILTER :f(DISTINCT 1) }", 17, "only an aggregate takes DISTINCT"},
    {"ASK { _:a :p 1 {} _:a :p 2 }", 19, "_:a is also used in another basic graph pattern"},
    {"ASK { VALUES (?a ?b) { (1) } }", 24, "expected 2 values in this row, found 1"},
    {"ASK { VALUES (?a ?a) { } }", 18, "VALUES lists ?a twice"},
    {"CONSTRUCT { ?a :p* ?b } {}", 18, "expected an object"},
    {"insert data { :a :b :c }", 1, "SPARQL Update"},
    {"ASK { << :a :b :c >> :p 1 }", 7, "SPARQL 1.2"},
    {"ASK { :a :b :c {| :p 1 |} }", 17, "SPARQL 1.2"},
    {"ASK { :a :b :c ~ :r }", 16, "SPARQL 1.2"},
    {"ASK { :a :b 'c'@ar--rtl }", 19, "SPARQL 1.2"},
    {"ASK { FILTER isTRIPLE(?a) }", 14, "SPARQL 1.2"},
    {"ASK { FILTER(!!?a) }", 15, "SPARQL 1.2"},
    {"VERSION '1.2' ASK {}", 1, "SPARQL 1.2"},
    {"<!doctype html><title>404</title>", 1, "an HTML page"},
    {"<html><body>", 1, "an HTML page"},
    {"<?xml version='1.0'?>", 1, "XML"},
    {"{ \"head\": {} }", 1, "JSON"},
    {"<http://a> <http://b> <http://c> .", 1, "RDF data"},
    {"@prefix a: <x:> .", 1, "Turtle"},
};

START_TEST(mistakes_are_placed_and_named)
{
  wds_status status = WDS_OK;
  ck_assert_ptr_null(parse_with_prologue(test_ctx, mistakes[_i].text, &status));
  ASSERT_STATUS(status, WDS_BAD_SYNTAX);
  ASSERT_MESSAGE(mistakes[_i].message);
  ck_assert_uint_eq(test_ctx->error.line, 2);
  ck_assert_uint_eq(test_ctx->error.column, mistakes[_i].column);
}
END_TEST

START_TEST(getters_describe_a_query)
{
  const char *const text = "BASE <x:/b> PREFIX p: <x:1> PREFIX q: <c> PREFIX p: <x:2> "
                           "SELECT ?y ?x { ?x <x:1p> ?_1, [] } ORDER BY ?x";
  wds_query *const query = parse(text);
  size_t length = 0;
  ck_assert_int_eq(wds_query_type(query), WDS_QUERY_SELECT);
  ck_assert_str_eq(wds_query_text(query, NULL), text);
  ck_assert_str_eq(wds_query_base(query, NULL), "x:/b");
  ck_assert_uint_eq(wds_query_prefix_count(query), 2);
  ck_assert_str_eq(wds_query_prefix_name(query, 1, NULL), "q");
  ck_assert_str_eq(wds_query_prefix_iri(query, 0, NULL), "x:2");
  ck_assert_str_eq(wds_query_prefix_iri(query, 1, NULL), "x:/c");
  ck_assert_ptr_null(wds_query_prefix_name(query, 2, NULL));
  ck_assert_ptr_null(wds_query_prefix_iri(query, 2, NULL));
  ck_assert_uint_eq(wds_query_variable_count(query), 2);
  ck_assert_str_eq(wds_query_variable_name(query, 0, &length), "y");
  ck_assert_uint_eq(length, 1);
  ck_assert_ptr_null(wds_query_variable_name(query, 2, NULL));
  ck_assert(wds_query_is_ordered(query));

  ck_assert_str_eq(query->variables.at[3].name.at, "_2");
  ck_assert_uint_eq(wd_query_find_variable(query, STR("_2")), NO_VAR);
  ASSERT_OK(check_round_trip(test_ctx, query));
  wds_query_free(query);
}
END_TEST

START_TEST(an_input_gives_the_name_and_the_base)
{
  const char text[] = "\xEF\xBB\xBF"
                      "ASK {\r\n<a> <b> <c> }";
  wds_input *input = NULL;
  wds_query *query = NULL;
  ASSERT_OK(wds_input_new_memory(test_ctx, text, sizeof text - 1, &input));
  ASSERT_OK(wds_input_set_name(test_ctx, input, "q.rq", 4));
  ASSERT_OK(wds_input_set_base(test_ctx, input, "x:/", 3));
  ASSERT_OK(wds_query_read(test_ctx, input, &query));
  wds_input_free(input);

  const Atom object = query->select.where->parts.at[0]->triples.at[0].at[2];
  ck_assert_str_eq(wd_query_term(query, object).at, "<x:/c>");
  ASSERT_STATUS(wd_query_locate(test_ctx, query, object.offset, WDS_UNSUPPORTED), WDS_UNSUPPORTED);
  ck_assert_str_eq(test_ctx->error.file, "q.rq");
  ck_assert_uint_eq(test_ctx->error.line, 2);
  ck_assert_uint_eq(test_ctx->error.column, 9);
  wds_query_free(query);
}
END_TEST

START_TEST(terms_are_read_as_the_query_would)
{
  static const char *const terms[][2] = {
      {" :a ", "<x:a>"},
      {"<b>", "<x:/b>"},
      {"_:n", "_:n"},
      {"$v", "?v"},
      {"'a'@EN", "\"a\"@en"},
      {"'a'^^:t", "\"a\"^^<x:t>"},
      {"-01", "\"-01\"^^<http://www.w3.org/2001/XMLSchema#integer>"},
      {"git"},
      {":a :b"},
      {""},
      {"p:a"},
      {"'\xE9'"},
  };
  wds_query *const query = parse("BASE <x:/> " PROLOGUE "ASK {}");
  for (size_t i = 0; i < COUNT_OF(terms); ++i) {
    wds_term *term = NULL;
    ASSERT_STATUS(wds_query_parse_term(test_ctx, query, terms[i][0], strlen(terms[i][0]), &term),
                  terms[i][1] ? WDS_OK : WDS_BAD_SYNTAX);
    Str text = {0};
    text.at = term ? wds_term_text(term, &text.n) : NULL;
    ck_assert(wd_str_equal(text, wd_str(terms[i][1] ? terms[i][1] : "")));
    wds_term_free(term);
  }
  wds_query_free(query);
}
END_TEST

START_TEST(queries_are_written_readably)
{
  wds_query *const query =
      parse(PROLOGUE "select ?a(count(*)as?n){?a a :C;:p[]optional{?a:q'1'^^:t filter(?a!=:b)}"
                     "values ?a{:a}}group by ?a order by desc(count(*))limit 5");
  wds_output *output = NULL;
  ASSERT_OK(wds_output_new_memory(test_ctx, &output));
  ASSERT_OK(wds_query_write(test_ctx, query, output));
  ck_assert_str_eq(wds_output_bytes(output, NULL), "PREFIX : <x:>\n"
                                                   "\n"
                                                   "SELECT ?a (COUNT(*) AS ?n)\n"
                                                   "WHERE {\n"
                                                   "  ?a a :C ;\n"
                                                   "    :p _:b2 .\n"
                                                   "  OPTIONAL {\n"
                                                   "    ?a :q \"1\"^^:t .\n"
                                                   "    FILTER (?a != :b)\n"
                                                   "  }\n"
                                                   "  VALUES ?a {\n"
                                                   "    :a\n"
                                                   "  }\n"
                                                   "}\n"
                                                   "GROUP BY ?a\n"
                                                   "ORDER BY DESC(COUNT(*))\n"
                                                   "LIMIT 5\n");
  ck_assert_uint_eq(query->select.aggregates.n, 1);
  wds_output_free(output);
  wds_query_free(query);
}
END_TEST

static bool has_constant_object(void *payload, const TriplePattern *triple)
{
  (void)payload;
  return triple->at[2].kind == ATOM_TERM;
}

static bool is_optional_or_empty(void *payload, const Pattern *part)
{
  (void)payload;
  return part->kind == PATTERN_OPTIONAL || (part->kind == PATTERN_GROUP && !part->parts.n);
}

START_TEST(parts_can_be_left_out)
{
  wds_query *const query = parse("ASK { ?a ?p 1, ?b OPTIONAL {} {} UNION { ?a ?p 2 } }");
  Buffer out = {0};
  ASSERT_OK(wd_write_query(test_ctx, &out, query,
                           &(Omissions){has_constant_object, is_optional_or_empty, NULL}));
  assert_text(&out, "ASK\nWHERE {\n  ?a ?p ?b .\n  {}\n}\n");
  wds_query_free(query);
}
END_TEST

START_TEST(pieces_are_written_on_one_line)
{
  wds_query *const query = parse(PROLOGUE "ASK { [] :p/a* 1 FILTER(?a && EXISTS { ?a :p 1, 2 }) }");
  const TriplePattern *const triple = query->select.where->parts.at[0]->triples.at;
  Buffer out = {0};
  ASSERT_OK(wd_write_atom(test_ctx, &out, query, triple->at[0]));
  assert_text(&out, "?_1");
  ASSERT_OK(wd_write_path(test_ctx, &out, query, triple->path));
  assert_text(&out, ":p/a*");
  ASSERT_OK(wd_write_atom(test_ctx, &out, query, triple->at[2]));
  assert_text(&out, "1");
  ASSERT_OK(wd_write_expr(test_ctx, &out, query, query->select.where->filters.at[0]));
  assert_text(&out, "?a && EXISTS { ?a :p 1 ; :p 2 . }");
  wds_query_free(query);
}
END_TEST

static void assert_variables(const wds_query *query, U32Vec *variables, const char *expected)
{
  Buffer names = {0};
  for (size_t i = 0; i < variables->n; ++i) {
    ASSERT_OK(wd_buffer_add(test_ctx, &names, query->variables.at[variables->at[i]].name));
  }
  assert_text(&names, expected);
  wd_vec_free(variables);
}

START_TEST(walks_visit_the_variables)
{
  wds_query *const query =
      parse("ASK { GRAPH ?a { ?b ?c ?b } MINUS { ?d ?d ?d } BIND(?e AS ?f) VALUES ?g {} "
            "{ SELECT ?h { ?x ?y ?z } } FILTER(?i || EXISTS { ?j ?k ?l }) }");
  const Pattern *const where = query->select.where;
  U32Vec found = {0};
  ASSERT_OK(wd_pattern_visit(test_ctx, where, wd_collect_variable, &found));
  assert_variables(query, &found, "abcbdddefghijkl");
  ASSERT_OK(wd_pattern_visit_scope(test_ctx, where, wd_collect_variable, &found));
  assert_variables(query, &found, "abcbfgh");
  ASSERT_OK(wd_expr_visit(test_ctx, where->filters.at[0], wd_collect_variable, &found));
  assert_variables(query, &found, "ijkl");
  wds_query_free(query);
}
END_TEST

START_TEST(volatile_aggregates_are_not_shared)
{
  wds_query *const query = parse("SELECT (SUM(RAND()) AS ?a) (SUM(RAND()) AS ?b) {}");
  ck_assert(query->is_volatile);
  ck_assert_uint_eq(query->select.aggregates.n, 2);
  wds_query_free(query);
}
END_TEST

static wds_status parse_and_write(wds_context *ctx, void *payload)
{
  wds_status status = WDS_OK;
  wds_query *const query = parse_with_prologue(ctx, payload, &status);
  wds_output *output = NULL;
  wds_term *term = NULL;
  status = status ? status : wds_output_new_memory(ctx, &output);
  status = status ? status : wds_query_write(ctx, query, output);
  status = status ? status : wds_query_parse_term(ctx, query, "'a'^^:b", 7, &term);
  wds_term_free(term);
  wds_output_free(output);
  wds_query_free(query);
  return status;
}

START_TEST(any_allocation_or_poll_may_fail)
{
  test_sweep(parse_and_write, (void *)translations[_i][0]);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_loop_test(tests, texts_give_their_algebra, 0, COUNT_OF(translations));
  tcase_add_loop_test(tests, mistakes_are_placed_and_named, 0, COUNT_OF(mistakes));
  tcase_add_test(tests, getters_describe_a_query);
  tcase_add_test(tests, an_input_gives_the_name_and_the_base);
  tcase_add_test(tests, terms_are_read_as_the_query_would);
  tcase_add_test(tests, queries_are_written_readably);
  tcase_add_test(tests, parts_can_be_left_out);
  tcase_add_test(tests, pieces_are_written_on_one_line);
  tcase_add_test(tests, walks_visit_the_variables);
  tcase_add_test(tests, volatile_aggregates_are_not_shared);
  tcase_add_loop_test(tests, any_allocation_or_poll_may_fail, 0, COUNT_OF(translations));
}
