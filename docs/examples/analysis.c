// Analyses a query, and writes a smaller one with the same rows.

#include <wdsparql/width.h>

#include <stdio.h>
#include <string.h>

int main(void)
{
  const char *const text = "PREFIX : <http://example.org/>\n"
                           "SELECT DISTINCT ?bird ?name {\n"
                           "  ?bird :eats ?food, ?more\n"
                           "  OPTIONAL { ?bird :name ?name }\n"
                           "  OPTIONAL { ?bird :chases ?a . ?a :chases ?b, ?c . ?b :chases ?c }\n"
                           "}";
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_query *query = NULL;
  wds_query *smaller = NULL;
  wds_analysis *analysis = NULL;
  wds_output *output = NULL;
  const bool failed =
      wds_query_parse(ctx, text, strlen(text), &query) || wds_analysis_new(ctx, query, &analysis) ||
      wds_output_new_memory(ctx, &output) ||
      wds_analysis_draw(ctx, analysis, WDS_DRAWING_TEXT, output) ||
      wds_query_minimize(ctx, query, &smaller) || wds_query_write(ctx, smaller, output);
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  } else {
    fputs(wds_output_bytes(output, NULL), stdout);
  }

  wds_output_free(output);
  wds_analysis_free(analysis);
  wds_query_free(smaller);
  wds_query_free(query);
  wds_context_free(ctx);
  return failed;
}
