// Measures a wide tree, alone and beside a tree that dominates it, and shows Lemma 3's witness.

#include <wdsparql/width.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define HEAD "BASE <e:> SELECT * "
#define WIDE                            \
  "{ ?x <p> ?y OPTIONAL { ?z <q> ?x } " \
  "OPTIONAL { ?y <r> ?a . ?a <r> ?b, ?c . ?b <r> ?c } }"
#define OTHERS                                             \
  "UNION { ?x <p> ?y OPTIONAL { ?z <q> ?x . ?w <q> ?z } }" \
  "UNION { ?x <p> ?y . ?z <q> ?x OPTIONAL { ?y <r> ?o . ?o <r> ?o } }"

static void print_triples(const wds_tgraph *tgraph)
{
  for (uint32_t i = 0; i < wds_tgraph_triple_count(tgraph); ++i) {
    for (uint32_t place = 0; place < 3; ++place) {
      size_t length = 0;
      const char *const text = wds_term_text(wds_tgraph_term(tgraph, i, place), &length);
      printf(" %.*s%s", (int)length, text, place == 2 ? "\n" : "");
    }
  }
}

static wds_status show_witness(wds_context *ctx, const wds_forest *forest)
{
  wds_assignment *witness = NULL;
  wds_tgraph *tgraph = NULL;
  wds_status status = wds_forest_witness(ctx, forest, 2, &witness);
  if (witness && !(status = wds_assignment_tgraph(ctx, witness, &tgraph))) {
    puts("nothing narrower dominates:");
    print_triples(tgraph);
  }
  wds_tgraph_free(tgraph);
  wds_assignment_free(witness);
  return status;
}

static wds_status measure(wds_context *ctx, const char *text)
{
  static const char *const names[] = {NULL, "domination", "branch", "local", "node"};
  wds_query *query = NULL;
  wds_forest *forest = NULL;
  wds_status status = wds_query_parse(ctx, text, strlen(text), &query);
  status = status ? status : wds_forest_new_query(ctx, query, &forest);
  for (wds_width width = WDS_WIDTH_DOMINATION; !status && width <= WDS_WIDTH_NODE; ++width) {
    uint32_t lower = 0;
    uint32_t upper = 0;
    status = wds_forest_width(ctx, forest, width, &lower, &upper);
    printf("%s %" PRIu32 "%s", names[width], upper, width == WDS_WIDTH_NODE ? "\n" : ", ");
  }
  status = status ? status : show_witness(ctx, forest);
  wds_forest_free(forest);
  wds_query_free(query);
  return status;
}

int main(void)
{
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  const bool failed = measure(ctx, HEAD WIDE) || measure(ctx, HEAD "{" WIDE OTHERS "}");
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }
  wds_context_free(ctx);
  return failed;
}
