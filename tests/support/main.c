#include "support/support.h"

#include <stdlib.h>

static uint64_t memory_at_start;

static void set_up(void)
{
  ck_assert_int_eq(wds_context_new(&test_ctx), WDS_OK);
  memory_at_start = wds_context_memory_used(test_ctx);
}

static void tear_down(void)
{
  ck_assert_msg(wds_context_memory_used(test_ctx) == memory_at_start, "the test leaks memory");
  wds_context_free(test_ctx);
}

int main(int argc, char **argv)
{
  const char *const slash = argc ? strrchr(argv[0], '/') : NULL;
  Suite *const suite = suite_create(slash ? slash + 1 : "test");
  TCase *const tests = tcase_create("all");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_set_timeout(tests, 300);
  add_tests(tests);
  suite_add_tcase(suite, tests);

  SRunner *const runner = srunner_create(suite);
  srunner_run_all(runner, CK_ENV);
  const int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
