// Loads N-Triples from memory, and reports the bad lines instead of failing on them.

#include <wdsparql/graph.h>

#include <inttypes.h>
#include <stdio.h>

static const char dump[] = "<urn:bird:wren> <urn:bird:name> \"wren\" .\n"
                           "<urn:bird:rook> <urn:bird:name> rook .\n"
                           "<urn:bird:barn owl> <urn:bird:name> \"barn owl\" .\n"
                           "<urn:bird:kite> <urn:bird:name> \"kite\"@en .\n";

static bool report(void *payload, const wds_context *context)
{
  (void)payload;
  printf("line %" PRIu64 ", column %" PRIu64 ": %s\n", wds_context_error_line(context),
         wds_context_error_column(context), wds_context_error_message(context, NULL));
  return true;
}

int main(void)
{
  wds_context *context = NULL;
  if (wds_context_new(&context)) {
    return 1;
  }

  wds_input *input = NULL;
  wds_graph_builder *builder = NULL;
  wds_graph *graph = NULL;
  bool failed = wds_input_new_memory(context, dump, sizeof dump - 1, &input) ||
                wds_graph_builder_new(context, &builder);
  if (!failed) {
    wds_graph_builder_set_lenient(builder, report, NULL);
    failed = wds_graph_builder_load(context, builder, input, WDS_SYNTAX_NTRIPLES, NULL) ||
             wds_graph_builder_finish(context, builder, &graph);
  }

  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(context, NULL));
  } else {
    printf("%" PRIu64 " triples\n", wds_graph_triple_count(graph));
  }

  wds_graph_free(graph);
  wds_graph_builder_free(builder);
  wds_input_free(input);
  wds_context_free(context);
  return failed;
}
