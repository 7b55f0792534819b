// Turns "has this graph a triangle?" into "is this mapping no answer to this query?".

#include <wdsparql/reduction.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool reduce(wds_context *ctx, const wds_forest *forest, const wds_ugraph *graph, uint32_t k)
{
  wds_graph *data = NULL;
  wds_mapping *mapping = NULL;
  if (wds_forest_reduce_clique(ctx, forest, graph, k, &data, &mapping)) {
    return false;
  }
  if (data) {
    size_t length = 0;
    const char *const x = wds_term_text(wds_mapping_get(mapping, "x", 1), &length);
    printf("k = %u: %" PRIu64 " triples, with ?x mapped to %.*s\n", k, wds_graph_triple_count(data),
           (int)length, x);
  } else {
    printf("k = %u: %s\n", k, wds_context_error_message(ctx, NULL));
  }
  wds_mapping_free(mapping);
  wds_graph_free(data);
  return true;
}

int main(void)
{
  const char *const text = "PREFIX : <http://example.org/>\n"
                           "SELECT * { ?x a :Map OPTIONAL {\n"
                           "  ?x :corner ?a .\n"
                           "  ?a :east ?b . ?b :east ?c .  ?a :south ?d . ?d :south ?g .\n"
                           "  ?d :east ?e . ?e :east ?f .  ?b :south ?e . ?e :south ?h .\n"
                           "  ?g :east ?h . ?h :east ?i .  ?c :south ?f . ?f :south ?i } }";
  const uint32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 0, 0, 2}; // A square with one diagonal
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_query *query = NULL;
  wds_forest *forest = NULL;
  wds_ugraph *graph = NULL;
  const bool failed = wds_query_parse(ctx, text, strlen(text), &query) ||
                      wds_forest_new_query(ctx, query, &forest) ||
                      wds_ugraph_new(ctx, 4, ends, 5, &graph) || !reduce(ctx, forest, graph, 3) ||
                      !reduce(ctx, forest, graph, 4);
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }

  wds_ugraph_free(graph);
  wds_forest_free(forest);
  wds_query_free(query);
  wds_context_free(ctx);
  return failed;
}
