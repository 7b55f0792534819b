// Any text is refused or parses, and what parses has the same algebra after being written.

#include "../sparql/dump.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return 0;
  }
  wds_context_set_limit(ctx, WDS_LIMIT_TIME, 2000);
  wds_context_set_limit(ctx, WDS_LIMIT_MEMORY, 256U << 20U);

  wds_query *query = NULL;
  if (!wds_query_parse(ctx, (const char *)data, size, &query)) {
    // The writer may add brackets.
    wds_context_set_limit(ctx, WDS_LIMIT_NESTING, 0);
    const wds_status status = check_round_trip(ctx, query);
    if (status && !wd_stopped(status)) {
      fprintf(stderr, "%s\n", ctx->error.message);
      abort();
    }
  }
  wds_query_free(query);
  wds_context_free(ctx);
  return 0;
}
