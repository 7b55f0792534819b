// Prepares a query once, and asks of three mappings whether each is an answer, and why.

#include <wdsparql/membership.h>

#include <stdio.h>
#include <string.h>

static void explain(const wds_verdict *verdict)
{
  size_t length = 0;
  const char *text = NULL;
  switch (wds_verdict_finding(verdict, 0)) {
  case WDS_FINDING_ACCEPTS:
    puts("an answer");
    break;
  case WDS_FINDING_EXTENSION:
    text = wds_term_text(wds_mapping_term(wds_verdict_extension(verdict, 0), 0), &length);
    printf("no answer, since the OPTIONAL adds %.*s\n", (int)length, text);
    break;
  case WDS_FINDING_MISSING_TRIPLE:
    text = wds_term_text(wds_verdict_triple_term(verdict, 0, 1), &length);
    printf("no answer, since a triple with %.*s is missing\n", (int)length, text);
    break;
  default:
    puts("no answer");
  }
}

static wds_status check(wds_context *ctx, wds_checker *checker, const char *iri)
{
  wds_term *term = NULL;
  wds_mapping *mapping = NULL;
  wds_verdict *verdict = NULL;
  wds_status status = wds_term_new_iri(ctx, iri, strlen(iri), &term);
  status = status ? status : wds_mapping_new(ctx, &mapping);
  status = status ? status : wds_mapping_set(ctx, mapping, "to", 2, term);
  status = status ? status : wds_checker_check(ctx, checker, mapping, &verdict);
  if (!status) {
    printf("?to = <%s> is ", iri);
    explain(verdict);
  }
  wds_verdict_free(verdict);
  wds_mapping_free(mapping);
  wds_term_free(term);
  return status;
}

int main(void)
{
  const char *const text = "PREFIX : <urn:>\n"
                           "SELECT * { :mull :ferry ?to OPTIONAL { ?to :sight ?sight } }";
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_graph *graph = NULL;
  wds_query *query = NULL;
  wds_forest *forest = NULL;
  wds_checker *checker = NULL;
  const bool failed = wds_graph_load(ctx, "islands.ttl", &graph) ||
                      wds_query_parse(ctx, text, strlen(text), &query) ||
                      wds_forest_new_query(ctx, query, &forest) ||
                      wds_checker_new(ctx, forest, graph, &checker) ||
                      wds_checker_prepare(ctx, checker) || check(ctx, checker, "urn:oban") ||
                      check(ctx, checker, "urn:iona") || check(ctx, checker, "urn:staffa");
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }

  wds_checker_free(checker);
  wds_forest_free(forest);
  wds_query_free(query);
  wds_graph_free(graph);
  wds_context_free(ctx);
  return failed;
}
