#include "rdf/slices.h"

#include "base/parallel.h"

enum {
  WORK_A_THREAD = 1 << 15 ///< The least that pays for starting one
};

typedef struct {
  SliceTask task;
  void *payload;
  uint64_t end;
  size_t count;
} Slices;

static wds_status run_slice(wds_context *ctx, size_t index, void *payload)
{
  const Slices *const s = payload;
  return s->task(ctx, (uint32_t)(s->end * index / s->count),
                 (uint32_t)(s->end * (index + 1) / s->count), s->payload);
}

wds_status wd_slices(wds_context *ctx, uint32_t end, size_t work, SliceTask task, void *payload)
{
  const size_t threads = wd_thread_count(ctx);
  Slices slices = {task, payload, end, MIN(threads, work / WORK_A_THREAD + 1)};
  return wd_parallel(ctx, slices.count, run_slice, &slices);
}

wds_status wd_running_totals(wds_context *ctx, uint32_t *sizes, uint32_t count)
{
  for (size_t i = 0; i < count; ++i) {
    TRY(wd_poll(ctx));
    sizes[i + 1] += sizes[i];
  }
  return WDS_OK;
}
