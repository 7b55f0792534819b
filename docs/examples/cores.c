// Folds a pattern onto its core: a triangle that can collapse onto a loop.

#include <wdsparql/core.h>
#include <wdsparql/forest.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print(const wds_term *term, const char *after)
{
  size_t length = 0;
  const char *const text = wds_term_text(term, &length);
  printf("%.*s%s", (int)length, text, after);
}

int main(void)
{
  const char *const text = "PREFIX : <urn:>\n"
                           "ASK { ?y :r ?a, ?o . ?a :r ?b, ?c . ?b :r ?c . ?o :r ?o }";
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_query *query = NULL;
  wds_tgraph_builder *builder = NULL;
  wds_tgraph *tgraph = NULL;
  wds_tgraph *core = NULL;
  wds_mapping *retraction = NULL;
  uint32_t lower = 0;
  uint32_t tw = 0;
  uint32_t ctw = 0;
  const bool failed = wds_query_parse(ctx, text, strlen(text), &query) ||
                      wds_tgraph_builder_new(ctx, &builder) ||
                      wds_tgraph_builder_add_query(ctx, builder, query) ||
                      wds_tgraph_builder_distinguish(ctx, builder, "y", 1) ||
                      wds_tgraph_builder_finish(ctx, builder, &tgraph) ||
                      wds_core_find(ctx, tgraph, &core, &retraction) ||
                      wds_tgraph_treewidth(ctx, tgraph, &lower, &tw) ||
                      wds_core_treewidth(ctx, tgraph, &lower, &ctw);

  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  } else {
    for (uint32_t i = 0; i < wds_tgraph_triple_count(core); ++i) {
      print(wds_tgraph_term(core, i, 0), " ");
      print(wds_tgraph_term(core, i, 1), " ");
      print(wds_tgraph_term(core, i, 2), " .\n");
    }
    printf("tw %" PRIu32 ", ctw %" PRIu32 ", and ?b folds onto ", tw, ctw);
    print(wds_mapping_get(retraction, "b", 1), "\n");
  }

  wds_mapping_free(retraction);
  wds_tgraph_free(core);
  wds_tgraph_free(tgraph);
  wds_tgraph_builder_free(builder);
  wds_query_free(query);
  wds_context_free(ctx);
  return failed;
}
