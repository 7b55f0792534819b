// Judges two queries, and turns the one that is well designed into a forest and back into SPARQL.

#include <wdsparql/forest.h>

#include <stdio.h>
#include <string.h>

static wds_status show_forest(wds_context *ctx, const wds_query *query)
{
  wds_forest *forest = NULL;
  wds_query *again = NULL;
  wds_output *output = NULL;
  wds_status status = wds_forest_new_query(ctx, query, &forest);
  status = status ? status : wds_output_new_memory(ctx, &output);
  status = status ? status : wds_forest_draw(ctx, forest, WDS_DRAWING_TEXT, output);
  status = status ? status : wds_query_new_forest(ctx, forest, &again);
  status = status ? status : wds_query_write(ctx, again, output);
  if (!status) {
    fputs(wds_output_bytes(output, NULL), stdout);
  }
  wds_output_free(output);
  wds_query_free(again);
  wds_forest_free(forest);
  return status;
}

static wds_status show(wds_context *ctx, const char *text)
{
  wds_query *query = NULL;
  wds_design *design = NULL;
  wds_status status = wds_query_parse(ctx, text, strlen(text), &query);
  status = status ? status : wds_design_new(ctx, query, &design);
  for (uint32_t i = 0; !status && i < wds_design_violation_count(design); ++i) {
    printf("%s\n\n", wds_design_violation_message(design, i, NULL));
  }
  if (!status && wds_design_type(design) == WDS_DESIGN_WELL) {
    status = show_forest(ctx, query);
  }
  wds_design_free(design);
  wds_query_free(query);
  return status;
}

int main(void)
{
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  const bool failed = show(ctx, "PREFIX : <http://example.org/> SELECT * {\n"
                                "  ?bird :name ?name OPTIONAL { ?bird :nests ?place }\n"
                                "  ?place :country ?country\n"
                                "}") ||
                      show(ctx, "PREFIX : <http://example.org/> SELECT * {\n"
                                "  { ?bird a :Owl } UNION { ?bird a :Hawk }\n"
                                "  OPTIONAL { ?bird :nests ?place }\n"
                                "  ?bird :name ?name\n"
                                "}");
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }
  wds_context_free(ctx);
  return failed;
}
