// Builds the Petersen graph, finds its treewidth, and prints a decomposition that proves it.

#include <wdsparql/treewidth.h>

#include <stdio.h>

static wds_status make_petersen(wds_context *ctx, wds_ugraph **graph)
{
  wds_ugraph_builder *builder = NULL;
  wds_status status = wds_ugraph_builder_new(ctx, &builder);
  status = status ? status : wds_ugraph_builder_add_vertices(ctx, builder, 10);
  for (uint32_t i = 0; i < 5; ++i) {
    status = status ? status : wds_ugraph_builder_add_edge(ctx, builder, i, (i + 1) % 5);
    status = status ? status : wds_ugraph_builder_add_edge(ctx, builder, i, 5 + i);
    status = status ? status : wds_ugraph_builder_add_edge(ctx, builder, 5 + i, 5 + (i + 2) % 5);
  }
  status = status ? status : wds_ugraph_builder_finish(ctx, builder, graph);
  wds_ugraph_builder_free(builder);
  return status;
}

static void print_bags(const wds_decomposition *tree)
{
  for (uint32_t bag = 0; bag < wds_decomposition_bag_count(tree); ++bag) {
    uint32_t count = 0;
    const uint32_t *const vertices = wds_decomposition_bag(tree, bag, &count);
    printf("bag %u, under %u:", bag, wds_decomposition_parent(tree, bag));
    for (uint32_t i = 0; i < count; ++i) {
      printf(" %u", vertices[i]);
    }
    printf("\n");
  }
}

int main(void)
{
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  wds_ugraph *graph = NULL;
  wds_decomposition *tree = NULL;
  uint32_t lower = 0;
  uint32_t upper = 0;
  bool valid = false;
  const bool failed = make_petersen(ctx, &graph) ||
                      wds_treewidth_exact(ctx, graph, &lower, &upper, &tree) ||
                      wds_decomposition_verify(ctx, tree, graph, &valid) || !valid;
  if (failed) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  } else {
    printf("treewidth %u\n", upper);
    print_bags(tree);
  }

  wds_decomposition_free(tree); // A search that was stopped leaves one too
  wds_ugraph_free(graph);
  wds_context_free(ctx);
  return failed;
}
