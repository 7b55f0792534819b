// Reads any bytes as a PACE graph and as a PACE decomposition. What reads must write and read back
// the same, and a graph must get a valid decomposition that agrees with its bounds.

#include <wdsparql/treewidth.h>

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
  if (!condition) {
    abort();
  }
}

/// One of these is set once a text has been read.
typedef struct {
  wds_ugraph *graph;
  wds_decomposition *tree;
} File;

static wds_status read_file(wds_context *ctx, const char *text, size_t length, bool is_graph,
                            File *file)
{
  wds_input *input = NULL;
  wds_status status = wds_input_new_memory(ctx, text, length, &input);
  if (!status) {
    status = is_graph ? wds_ugraph_read(ctx, input, &file->graph)
                      : wds_decomposition_read(ctx, input, &file->tree);
  }
  wds_input_free(input);
  return status;
}

static wds_output *write_file(wds_context *ctx, File file)
{
  wds_output *output = NULL;
  require(!wds_output_new_memory(ctx, &output));
  require(!(file.graph ? wds_ugraph_write(ctx, file.graph, output)
                       : wds_decomposition_write(ctx, file.tree, output)));
  return output;
}

static void free_file(File file)
{
  wds_ugraph_free(file.graph);
  wds_decomposition_free(file.tree);
}

static void check_round_trip(wds_context *ctx, File file)
{
  wds_output *const first = write_file(ctx, file);
  size_t length = 0;
  const char *const text = wds_output_bytes(first, &length);
  File copy = {0};
  require(!read_file(ctx, text, length, file.graph, &copy));
  wds_output *const second = write_file(ctx, copy);
  require(!strcmp(text, wds_output_bytes(second, NULL)));
  wds_output_free(first);
  wds_output_free(second);
  free_file(copy);
}

static void check_width(wds_context *ctx, wds_context *limited, const wds_ugraph *graph)
{
  uint32_t lower = 0;
  uint32_t upper = 0;
  File best = {0};
  const wds_status status = wds_treewidth_exact(limited, graph, &lower, &upper, &best.tree);
  require(status ? lower <= upper : lower == upper && best.tree);
  if (best.tree) {
    bool valid = false;
    require(!wds_decomposition_verify(ctx, best.tree, graph, &valid) && valid);
    require(wds_decomposition_width(best.tree) == upper);
    check_round_trip(ctx, best);
  }
  free_file(best);

  bool narrower = false;
  require(!lower || wds_treewidth_at_most(limited, graph, lower - 1, &narrower, NULL) || !narrower);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  wds_context *ctx = NULL;
  wds_context *limited = NULL;
  require(!wds_context_new(&ctx) && !wds_context_new(&limited));
  wds_context_set_limit(limited, WDS_LIMIT_TIME, 200);
  wds_context_set_limit(limited, WDS_LIMIT_MEMORY, 2U << 20U);

  File file = {0};
  if (!read_file(limited, (const char *)data, size, true, &file) ||
      !read_file(limited, (const char *)data, size, false, &file)) {
    check_round_trip(ctx, file);
  }
  if (file.graph) {
    check_width(ctx, limited, file.graph);
  }
  free_file(file);
  wds_context_free(limited);
  wds_context_free(ctx);
  return 0;
}
