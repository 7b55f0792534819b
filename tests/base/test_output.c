#include "support/support.h"

#include "base/output.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const char zeros[3U << 20U];
#define LARGE ((Str){zeros, sizeof zeros})

static wds_status save(wds_context *ctx, const char *path, Str bytes)
{
  wds_output *output = NULL;
  TRY(wds_output_new_path(ctx, path, &output));
  wds_status status = wd_output_write(ctx, output, bytes);
  if (status) {
    ASSERT(!output->closed || wds_output_finish(&(wds_context){0}, output) == WDS_BAD_ARGUMENT);
  }
  status = status ? status : wds_output_finish(ctx, output);
  wds_output_free(output);
  return status;
}

START_TEST(memory_ends_in_a_nul)
{
  wds_output *output = NULL;
  size_t length = 1;
  ASSERT_OK(wds_output_new_memory(test_ctx, &output));
  ck_assert(!*wds_output_bytes(output, &length) && !length);
  ASSERT_OK(wd_output_write(test_ctx, output, STR("four")));
  ASSERT_OK(wd_output_flush(test_ctx, output));
  ck_assert_str_eq(wds_output_bytes(output, NULL), "four");
  ASSERT_OK(wd_output_write(test_ctx, output, LARGE));
  ASSERT_OK(wds_output_finish(test_ctx, output));
  ck_assert(wds_output_bytes(output, &length) && length == sizeof zeros + 4);
  wds_output_free(output);
}
END_TEST

typedef struct {
  size_t calls;
  size_t bytes;
  bool fails;
} Tally;

static bool tally_bytes(void *payload, const char *bytes, size_t length)
{
  (void)bytes;
  Tally *const tally = payload;
  ++tally->calls;
  tally->bytes += length;
  return !tally->fails;
}

START_TEST(a_callback_gets_large_blocks_until_it_fails)
{
  Tally tally = {0};
  wds_output *output = NULL;
  ASSERT_STATUS(wds_output_new_callback(test_ctx, NULL, NULL, &output), WDS_BAD_ARGUMENT);
  ASSERT_OK(wds_output_new_callback(test_ctx, tally_bytes, &tally, &output));
  for (int i = 0; i < 100000; ++i) {
    ASSERT_OK(wd_output_write(test_ctx, output, STR("ab")));
  }
  ASSERT_OK(wd_output_write(test_ctx, output, LARGE));
  ck_assert(tally.bytes == 200000 + sizeof zeros && tally.calls < 10);

  tally.fails = true;
  ASSERT_STATUS(wd_output_write(test_ctx, output, LARGE), WDS_CALLBACK_ERROR);
  ASSERT_STATUS(wds_output_finish(test_ctx, output), WDS_BAD_ARGUMENT);
  wds_output_free(output);
}
END_TEST

static wds_status replace(wds_context *ctx, void *payload)
{
  (void)payload;
  scratch_write("file", STR("old"));
  const wds_status status = save(ctx, "link", STR("new"));
  ASSERT(scratch_holds("file", status ? STR("old") : STR("new")));
  return status;
}

START_TEST(a_file_keeps_its_mode_and_its_links)
{
  struct stat about;
  scratch_enter();
  umask(027);
  ck_assert(!symlink("./file", "link"));
  ASSERT_OK(save(test_ctx, "link", STR("first")));
  ck_assert(!stat("file", &about) && (about.st_mode & 0777U) == 0640);

  ck_assert(!chmod("file", 0664));
  test_sweep(replace, NULL);
  ck_assert(!stat("file", &about) && (about.st_mode & 0777U) == 0664);
  ck_assert(!lstat("link", &about) && S_ISLNK(about.st_mode));

  ASSERT_STATUS(save(test_ctx, "no/folder", STR("")), WDS_IO_ERROR);
  ck_assert_str_eq(test_ctx->error.file, "no/folder");
  ASSERT_STATUS(save(test_ctx, ".", STR("")), WDS_IO_ERROR);
  ASSERT_STATUS(save(test_ctx, "", STR("")), WDS_IO_ERROR);
  ck_assert_uint_eq(scratch_leave(), 2);
}
END_TEST

START_TEST(a_full_disk_leaves_the_old_file)
{
  struct rlimit usual;
  scratch_enter();
  scratch_write("file", STR("old"));
  ck_assert(!getrlimit(RLIMIT_FSIZE, &usual));
  ck_assert(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){1U << 20U, usual.rlim_max}));
  const wds_status status = save(test_ctx, "file", LARGE);
  setrlimit(RLIMIT_FSIZE, &usual);

  ASSERT_STATUS(status, WDS_IO_ERROR);
  ASSERT_MESSAGE("cannot write");
  ck_assert(scratch_holds("file", STR("old")));
  ck_assert_uint_eq(scratch_leave(), 1);
}
END_TEST

START_TEST(a_kill_leaves_the_old_file)
{
  scratch_enter();
  scratch_write("file", STR("old"));
  const pid_t writer = fork();
  if (!writer) {
    wds_output *output = NULL;
    const bool failed =
        wds_output_new_path(test_ctx, "file", &output) || wd_output_write(test_ctx, output, LARGE);
    raise(failed ? SIGABRT : SIGKILL);
  }

  int status = 0;
  ck_assert(waitpid(writer, &status, 0) == writer && WTERMSIG(status) == SIGKILL);
  ck_assert(scratch_holds("file", STR("old")));
  scratch_leave();
}
END_TEST

START_TEST(a_pipe_is_written_straight)
{
  char bytes[8];
  scratch_enter();
  ck_assert(!mkfifo("pipe", 0600));
  const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
  ASSERT_OK(save(test_ctx, "pipe", STR("abc")));
  ck_assert_int_eq(read(reader, bytes, sizeof bytes), 3);

  // A full one does not outlast the time limit, and a closed one raises no signal.
  wds_output *output = NULL;
  ASSERT_OK(wds_output_new_path(test_ctx, "pipe", &output));
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TIME, 30));
  ASSERT_STATUS(save(test_ctx, "pipe", LARGE), WDS_TIME_LIMIT);
  ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_TIME, 0));
  close(reader);
  ASSERT_STATUS(wd_output_write(test_ctx, output, LARGE), WDS_IO_ERROR);
  wds_output_free(output);
  ck_assert_uint_eq(scratch_leave(), 1);
}
END_TEST

START_TEST(standard_output_is_appended_to)
{
  scratch_enter();
  scratch_write("log", STR("old "));
  const int usual = dup(STDOUT_FILENO);
  const int log = open("log", O_WRONLY | O_APPEND);
  ck_assert(!symlink("log", "link") && dup2(log, STDOUT_FILENO) >= 0);
  ASSERT_OK(save(test_ctx, "link", STR("new")));
  ck_assert(dup2(usual, STDOUT_FILENO) >= 0 && !close(usual) && !close(log));
  ck_assert(scratch_holds("log", STR("old new")));
  scratch_leave();
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, memory_ends_in_a_nul);
  tcase_add_test(tests, a_callback_gets_large_blocks_until_it_fails);
  tcase_add_test(tests, a_file_keeps_its_mode_and_its_links);
  tcase_add_test(tests, a_full_disk_leaves_the_old_file);
  tcase_add_test(tests, a_kill_leaves_the_old_file);
  tcase_add_test(tests, a_pipe_is_written_straight);
  tcase_add_test(tests, standard_output_is_appended_to);
}
