// Standard output, and the line of progress that has to keep out of its way.

#include "skeleton.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define ERASE_LINE "\033[K"

enum {
  PROGRESS_DELAY_MS = 500,
  PROGRESS_PERIOD_MS = 100,
  PIPE_SIZE = 1 << 20,
};

double cli_now(void)
{
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/// Leaves the cursor at the start of the line, where the next output overwrites it.
static bool show_progress(void *payload, const char *stage, uint64_t done, uint64_t total)
{
  Cli *const cli = payload;
  const double now = cli_now();
  if (now < cli->progress_due) {
    return true;
  }

  const char spinner = "|/-\\"[(uint64_t)(now / PROGRESS_PERIOD_MS) % 4];
  if (total && done <= total) {
    fprintf(stderr, "%c %s %.0f%%" ERASE_LINE "\r", spinner, stage,
            100.0 * (double)done / (double)total);
  } else if (done) {
    fprintf(stderr, "%c %s %" PRIu64 ERASE_LINE "\r", spinner, stage, done);
  } else {
    fprintf(stderr, "%c %s" ERASE_LINE "\r", spinner, stage);
  }
  fflush(stderr);

  // This waits in the buffer, and wipes the progress just before a command's next line.
  if (isatty(STDOUT_FILENO)) {
    fputs(ERASE_LINE, stdout);
  }
  cli->progress_shown = true;
  cli->progress_due = now + PROGRESS_PERIOD_MS;
  return true;
}

void cli_hide_progress(Cli *cli)
{
  if (cli->progress_shown) {
    fputs("\r" ERASE_LINE, stderr);
    fflush(stderr);
    cli->progress_shown = false;
  }
}

static bool is_file(int descriptor)
{
  struct stat status;
  return !fstat(descriptor, &status) && S_ISREG(status.st_mode);
}

/// Goes around stdio, which would copy some of each block and split it in two.
static bool write_output(void *payload, const char *bytes, size_t length)
{
  Cli *const cli = payload;

  // Unless they go to a file, results may show on the terminal, if only through a pager.
  if (cli->progress_due < INFINITY && !is_file(STDOUT_FILENO)) {
    cli_hide_progress(cli);
    cli->progress_due = INFINITY;
  }

  if (fflush(stdout)) {
    cli->write_error = errno;
  }
  while (length && !cli->write_error && !cli_interrupted()) {
    const ssize_t written = write(STDOUT_FILENO, bytes, length);
    if (written >= 0) {
      bytes += written;
      length -= (size_t)written;
    } else if (errno == EAGAIN) { // Our parent may have left it non-blocking
      poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
    } else if (errno != EINTR) {
      cli->write_error = errno;
    }
  }
  return !length;
}

/// A pipe of the usual size is full after each block, and we and its reader take turns sleeping.
static void widen_pipe(void)
{
#ifdef F_SETPIPE_SZ
  fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_SIZE); // It may be no pipe, or over its owner's quota
#endif
}

wds_status cli_open_output(Cli *cli)
{
  widen_pipe();
  setvbuf(stderr, NULL, _IOLBF, BUFSIZ);

  const char *const terminal = getenv("TERM"); // NOLINT(concurrency-mt-unsafe): one thread so far
  cli->progress_due = INFINITY;
  if (isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"))) {
    cli->progress_due = cli_now() + PROGRESS_DELAY_MS;
    wds_context_set_progress(cli->ctx, show_progress, cli);
  }
  return wds_output_new_callback(cli->ctx, write_output, cli, &cli->output);
}
