#include "support/support.h"

#include <pthread.h>

#ifdef __has_feature
#define SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED 1
#else
#define SANITIZED 0
#endif

wds_context *test_ctx;

void test_status(wds_status status, wds_status expected, const char *call, const char *file,
                 int line)
{
  if (status != expected) {
    ck_abort_msg("%s:%d: %s gave \"%s\", not \"%s\" (last error: %s)", file, line, call,
                 wds_status_string(status), wds_status_string(expected), test_ctx->error.message);
  }
}

// SplitMix64.
uint32_t test_random(uint64_t *state, uint32_t bound)
{
  uint64_t z = *state += 0x9E3779B97F4A7C15U;
  z = (z ^ z >> 30U) * 0xBF58476D1CE4E5B9U;
  z = (z ^ z >> 27U) * 0x94D049BB133111EBU;
  return (uint32_t)((z ^ z >> 31U) % bound);
}

typedef struct {
  void (*job)(void *payload);
  void *payload;
} Call;

static void *run_call(void *argument)
{
  const Call *const call = argument;
  call->job(call->payload);
  return NULL;
}

void test_on_small_stack(void (*job)(void *payload), void *payload)
{
  const size_t kibibytes = SANITIZED ? 4096 : 512;
  pthread_attr_t attributes;
  pthread_t thread;
  ck_assert(!pthread_attr_init(&attributes));
  ck_assert(!pthread_attr_setstacksize(&attributes, kibibytes * 1024));
  Call call = {job, payload};
  ck_assert(!pthread_create(&thread, &attributes, run_call, &call));
  ck_assert(!pthread_join(thread, NULL));
  pthread_attr_destroy(&attributes);
}
