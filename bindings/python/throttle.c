#include "throttle.h"

#include <time.h>

enum {
  INTERVAL_MILLISECONDS = 20
};

static uint64_t milliseconds(void)
{
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * 1000U + (uint64_t)now.tv_nsec / 1000000U;
}

static bool call_if_due(void *payload, const char *stage, uint64_t done, uint64_t total)
{
  Throttle *const throttle = payload;
  if (milliseconds() < throttle->due) {
    return true;
  }

  const bool go_on = throttle->callback(throttle->payload, stage, done, total);
  throttle->due = go_on ? milliseconds() + INTERVAL_MILLISECONDS : 0;
  return go_on;
}

void throttle_progress(wds_context *context, Throttle *throttle)
{
  wds_context_set_progress(context, call_if_due, throttle);
}
