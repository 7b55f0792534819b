// Builds a graph by calls, takes it through a snapshot, and looks up triples.

#include <wdsparql/graph.h>

#include <stdio.h>
#include <string.h>

static const char *const triples[][3] = {
    {"<http://example.org/wren>", "<http://example.org/name>", "\"wren\"@en"},
    {"<http://example.org/wren>", "<http://example.org/name>", "\"Zaunk\\u00F6nig\"@DE"},
    {"<http://example.org/wren>", "<http://example.org/wingspan>", "15"},
    {"<http://example.org/robin>", "<http://example.org/wingspan>", "21"},
};

static bool add(wds_context *ctx, wds_graph_builder *builder, const char *const texts[3])
{
  wds_term *terms[3] = {NULL};
  bool ok = true;
  for (size_t i = 0; ok && i < 3; ++i) {
    ok = !wds_term_parse(ctx, texts[i], strlen(texts[i]), &terms[i]);
  }
  ok = ok && !wds_graph_builder_add(ctx, builder, terms[0], terms[1], terms[2], NULL);
  for (size_t i = 0; i < 3; ++i) {
    wds_term_free(terms[i]);
  }
  return ok;
}

static bool build(wds_context *ctx, wds_graph **graph)
{
  wds_graph_builder *builder = NULL;
  bool ok = !wds_graph_builder_new(ctx, &builder);
  for (size_t i = 0; ok && i < sizeof triples / sizeof *triples; ++i) {
    ok = add(ctx, builder, triples[i]);
  }
  ok = ok && !wds_graph_builder_finish(ctx, builder, graph);
  wds_graph_builder_free(builder);
  return ok;
}

static void print(const wds_term *term, char after)
{
  size_t length = 0;
  const char *const text = wds_term_text(term, &length);
  printf("%.*s%c", (int)length, text, after);
}

static bool describe(wds_context *ctx, const wds_graph *graph, const char *iri)
{
  wds_term *subject = NULL;
  wds_graph_cursor *cursor = NULL;
  bool ok =
      !wds_term_new_iri(ctx, iri, strlen(iri), &subject) &&
      !wds_graph_cursor_new(ctx, graph, subject, NULL, NULL, WDS_SCOPE_DEFAULT, NULL, &cursor);
  for (bool found = ok; found;) {
    ok = !wds_graph_cursor_step(ctx, cursor, &found);
    if (found) {
      print(wds_graph_cursor_predicate(cursor), ' ');
      print(wds_graph_cursor_object(cursor), '\n');
    }
  }
  wds_graph_cursor_free(cursor);
  wds_term_free(subject);
  return ok;
}

int main(void)
{
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_graph *built = NULL;
  wds_graph *opened = NULL;
  wds_output *snapshot = NULL;
  bool ok = build(ctx, &built) && !wds_output_new_memory(ctx, &snapshot) &&
            !wds_graph_save(ctx, built, snapshot);
  if (ok) {
    size_t length = 0;
    const char *const bytes = wds_output_bytes(snapshot, &length);
    ok = !wds_graph_open_memory(ctx, bytes, length, WDS_SNAPSHOT_VERIFY, &opened) &&
         describe(ctx, opened, "http://example.org/wren");
  }
  if (!ok) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }

  wds_graph_free(opened); // Before the bytes in which it lies
  wds_output_free(snapshot);
  wds_graph_free(built);
  wds_context_free(ctx);
  return !ok;
}
