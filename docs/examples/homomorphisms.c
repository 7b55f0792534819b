// Builds a t-graph by calls, and lists its homomorphisms into data with one variable fixed.

#include <wdsparql/tgraph.h>

#include <stdio.h>
#include <string.h>

static wds_status add(wds_context *ctx, wds_tgraph_builder *builder, const char *const texts[3])
{
  wds_term *terms[3] = {NULL, NULL, NULL};
  wds_status status = WDS_OK;
  for (size_t i = 0; i < 3 && !status; ++i) {
    status = wds_term_parse(ctx, texts[i], strlen(texts[i]), &terms[i]);
  }
  status = status ? status : wds_tgraph_builder_add(ctx, builder, terms[0], terms[1], terms[2]);
  for (size_t i = 0; i < 3; ++i) {
    wds_term_free(terms[i]);
  }
  return status;
}

static wds_status list(wds_context *ctx, wds_homomorphisms *cursor)
{
  const wds_mapping *next = NULL;
  wds_status status = WDS_OK;
  while (!(status = wds_homomorphisms_step(ctx, cursor, &next)) && next) {
    for (uint32_t i = 0; i < wds_mapping_variable_count(next); ++i) {
      size_t name_length = 0;
      size_t length = 0;
      const char *const name = wds_mapping_name(next, i, &name_length);
      const char *const text = wds_term_text(wds_mapping_term(next, i), &length);
      printf("%s?%.*s = %.*s", i ? ", " : "", (int)name_length, name, (int)length, text);
    }
    putchar('\n');
  }
  return status;
}

int main(void)
{
  static const char *const there[] = {"?x", "?line", "?y"};
  static const char *const back[] = {"?y", "?line", "?x"};
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_graph *graph = NULL;
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *round_trip = NULL;
  wds_term *start = NULL;
  wds_mapping *mapping = NULL;
  wds_homomorphisms *cursor = NULL;
  const bool failed =
      wds_graph_load(ctx, "islands.ttl", &graph) || wds_tgraph_builder_new(ctx, &builder) ||
      add(ctx, builder, there) || add(ctx, builder, back) ||
      wds_tgraph_builder_distinguish(ctx, builder, "x", 1) ||
      wds_tgraph_builder_finish(ctx, builder, &round_trip) ||
      wds_term_new_iri(ctx, "urn:mull", 8, &start) || wds_mapping_new(ctx, &mapping) ||
      wds_mapping_set(ctx, mapping, "x", 1, start) ||
      wds_homomorphisms_new_in_graph(ctx, round_trip, graph, mapping, &cursor) || list(ctx, cursor);
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }

  wds_homomorphisms_free(cursor);
  wds_mapping_free(mapping);
  wds_term_free(start);
  wds_tgraph_free(round_trip);
  wds_tgraph_builder_free(builder);
  wds_graph_free(graph);
  wds_context_free(ctx);
  return failed;
}
