// The bytes choose a graph and a query, and the engine must answer as the reference does.

#include "oracle/trial.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  wds_context *ctx = NULL;
  if (!size || wds_context_new(&ctx)) {
    return 0;
  }
  wds_context_set_limit(ctx, WDS_LIMIT_TIME, 5000);
  wds_context_set_limit(ctx, WDS_LIMIT_MEMORY, 512U << 20U);

  Trial trial;
  const Str choices = {(const char *)data + 1, size - 1};
  if (!trial_from_bytes(ctx, (Style)(data[0] % STYLE_COUNT), choices, &trial) &&
      trial_run(ctx, &trial) == VERDICT_WRONG) {
    wds_context_set_limit(ctx, WDS_LIMIT_TIME, 0);
    trial_report(ctx, &trial);
    abort();
  }
  trial_free(&trial);
  wds_context_free(ctx);
  return 0;
}
