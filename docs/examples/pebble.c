// Looks for a round trip of three ferries, where there is none. Two pebbles cannot tell; three can.

#include <wdsparql/forest.h>
#include <wdsparql/pebble.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static wds_status play(wds_context *ctx, const wds_tgraph *tgraph, const wds_graph *graph,
                       uint32_t pebbles)
{
  wds_game *game = NULL;
  wds_status status = wds_game_play(ctx, tgraph, graph, NULL, pebbles, &game);
  if (status) {
    return status;
  }

  printf("%" PRIu32 " pebbles: %s wins, which is %s\n", pebbles,
         wds_game_duplicator_wins(game) ? "Duplicator" : "Spoiler",
         wds_game_is_decisive(game) ? "decisive" : "not decisive");
  for (uint32_t i = 0; !status && i < wds_game_value_count(game, 0); ++i) {
    wds_term *term = NULL;
    status = wds_game_copy_value(ctx, game, 0, i, &term);
    if (!status) {
      size_t length = 0;
      const char *const text = wds_term_text(term, &length);
      printf("  ?a may be %.*s\n", (int)length, text);
    }
    wds_term_free(term);
  }
  wds_game_free(game);
  return status;
}

int main(void)
{
  const char *const text = "PREFIX : <urn:> ASK { ?a :ferry ?b . ?b :ferry ?c . ?c :ferry ?a }";
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_graph *graph = NULL;
  wds_query *query = NULL;
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *triangle = NULL;
  const bool failed = wds_graph_load(ctx, "islands.ttl", &graph) ||
                      wds_query_parse(ctx, text, strlen(text), &query) ||
                      wds_tgraph_builder_new(ctx, &builder) ||
                      wds_tgraph_builder_add_query(ctx, builder, query) ||
                      wds_tgraph_builder_finish(ctx, builder, &triangle) ||
                      play(ctx, triangle, graph, 2) || play(ctx, triangle, graph, 3);
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }

  wds_tgraph_free(triangle);
  wds_tgraph_builder_free(builder);
  wds_query_free(query);
  wds_graph_free(graph);
  wds_context_free(ctx);
  return failed;
}
