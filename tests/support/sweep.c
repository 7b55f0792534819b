// Failing each allocation, and cancelling at each poll, in turn.

#include "support/support.h"

#include "base/memory.h"

typedef enum {
  FAIL_ONCE,
  FAIL_FROM_THEN_ON,
  CANCEL,
} Fault;

typedef struct {
  Fault fault;
  atomic_long countdown; ///< The fault strikes at zero
  atomic_long bytes;
  bool armed;
} Saboteur;

static void *allocate(void *payload, void *block, size_t old_size, size_t new_size)
{
  Saboteur *const s = payload;
  if (new_size && s->armed && s->fault != CANCEL) {
    const long left = atomic_fetch_sub(&s->countdown, 1);
    if (left == 0 || (left < 0 && s->fault == FAIL_FROM_THEN_ON)) {
      return NULL;
    }
  }

  atomic_fetch_add(&s->bytes, (long)new_size - (long)old_size);
  return wd_default_allocator(NULL, block, old_size, new_size);
}

static bool progress(void *payload, const char *stage, uint64_t done, uint64_t total)
{
  (void)stage;
  (void)done;
  (void)total;
  Saboteur *const s = payload;
  return atomic_fetch_sub(&s->countdown, 1) > 0;
}

/// Returns whether the job ran long enough for the fault to strike.
static bool run_with_fault(wds_status (*job)(wds_context *ctx, void *payload), void *payload,
                           Fault fault, long turn)
{
  Saboteur s = {.fault = fault, .countdown = turn};
  wds_context *ctx = NULL;
  ASSERT_OK(wds_context_new_with_allocator(allocate, &s, &ctx));
  s.armed = true;
  if (fault == CANCEL) {
    ctx->poll_interval = 1;
    wds_context_set_progress(ctx, progress, &s);
  }

  const wds_status status = job(ctx, payload);
  const bool struck = s.countdown < 0;
  if (status && (!struck || status != (fault == CANCEL ? WDS_CANCELLED : WDS_NO_MEMORY))) {
    ck_abort_msg("fault %d at turn %ld gave \"%s\": %s", fault, turn, wds_status_string(status),
                 ctx->error.message);
  }

  wds_context_free(ctx);
  if (s.bytes) {
    ck_abort_msg("fault %d at turn %ld leaks %ld bytes", fault, turn, (long)s.bytes);
  }
  return struck;
}

void test_sweep(wds_status (*job)(wds_context *ctx, void *payload), void *payload)
{
  for (Fault fault = FAIL_ONCE; fault <= CANCEL; ++fault) {
    long turn = 0;
    while (run_with_fault(job, payload, fault, turn)) {
      ++turn;
    }
    ck_assert_msg(turn > 0 || fault == CANCEL, "the job allocates nothing");
  }
}
