// Gives a query a function of the host's: the initials of a name.

#include <wdsparql/results.h>

#include <stdio.h>
#include <string.h>

static bool initials(void *payload, wds_context *ctx, const wds_term *const *arguments,
                     uint32_t count, wds_term **result)
{
  (void)payload;
  if (count != 1 || wds_term_type(arguments[0]) != WDS_TERM_LITERAL) {
    return true; // With no result, the call is an error and the query goes on
  }
  size_t length = 0;
  const char *const name = wds_term_value(arguments[0], &length);
  char letters[16];
  size_t n = 0;
  for (size_t i = 0; i < length && n < sizeof letters; ++i) {
    if (name[i] >= 'A' && name[i] <= 'Z') {
      letters[n++] = name[i];
    }
  }
  return wds_term_new_literal(ctx, letters, n, NULL, 0, result) == WDS_OK;
}

int main(void)
{
  const char *const iri = "http://example.org/initials";
  const char *const text = "PREFIX : <http://example.org/>\n"
                           "SELECT ?name (:initials(?name) AS ?short) {\n"
                           "  VALUES ?name { 'Great Crested Grebe' 'Barn Owl' :wren }\n"
                           "} ORDER BY ?name";
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_graph_builder *builder = NULL;
  wds_graph *graph = NULL;
  wds_query *query = NULL;
  wds_statement *statement = NULL;
  wds_output *output = NULL;
  const bool failed =
      wds_graph_builder_new(ctx, &builder) || wds_graph_builder_finish(ctx, builder, &graph) ||
      wds_query_parse(ctx, text, strlen(text), &query) ||
      wds_statement_prepare(ctx, query, graph, &statement) ||
      wds_statement_set_function(ctx, statement, iri, strlen(iri), initials, NULL) ||
      wds_output_new_memory(ctx, &output) ||
      wds_results_write(ctx, statement, WDS_RESULTS_TSV, output);
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  } else {
    fputs(wds_output_bytes(output, NULL), stdout);
  }

  wds_output_free(output);
  wds_statement_free(statement);
  wds_query_free(query);
  wds_graph_free(graph);
  wds_graph_builder_free(builder);
  wds_context_free(ctx);
  return failed;
}
