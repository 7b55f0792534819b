// Runs a query, and writes its results in two formats: to memory, and through a callback.

#include <wdsparql/results.h>

#include <stdio.h>
#include <string.h>

static bool print(void *stream, const char *bytes, size_t length)
{
  return fwrite(bytes, 1, length, stream) == length;
}

int main(void)
{
  const char *const text =
      "PREFIX : <http://example.org/>\n"
      "SELECT ?name ?cm { ?bird :name ?name OPTIONAL { ?bird :wingspan ?cm } }\n"
      "ORDER BY ?name LIMIT 3";
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_graph *graph = NULL;
  wds_query *query = NULL;
  wds_statement *statement = NULL;
  wds_output *screen = NULL;
  wds_output *memory = NULL;
  const bool failed = wds_graph_load(ctx, "birds.ttl", &graph) ||
                      wds_query_parse(ctx, text, strlen(text), &query) ||
                      wds_statement_prepare(ctx, query, graph, &statement) ||
                      wds_output_new_callback(ctx, print, stdout, &screen) ||
                      wds_results_write(ctx, statement, WDS_RESULTS_TABLE, screen) ||
                      wds_output_new_memory(ctx, &memory) ||
                      wds_results_write(ctx, statement, WDS_RESULTS_JSON, memory);
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  } else {
    printf("\nContent-Type: %s\n\n%s", wds_results_media_type(WDS_RESULTS_JSON),
           wds_output_bytes(memory, NULL));
  }

  wds_output_free(memory);
  wds_output_free(screen);
  wds_statement_free(statement);
  wds_query_free(query);
  wds_graph_free(graph);
  wds_context_free(ctx);
  return failed;
}
