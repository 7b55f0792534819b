// Ending quietly on a signal.

#include "skeleton.h"

#include <signal.h>
#include <unistd.h>

static const int endings[] = {SIGINT, SIGTERM, SIGHUP};

static wds_context *working_context;
static volatile sig_atomic_t caught;

static void set_handler(int number, void (*handler)(int))
{
  // Without SA_RESTART, so that waiting for a pipe or a terminal is cut short.
  struct sigaction action = {.sa_handler = handler};
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, NULL);
}

/// Leaves alone the signals that our parent chose to ignore, as nohup does.
static void handle_endings(void (*handler)(int))
{
  for (size_t i = 0; i < sizeof endings / sizeof *endings; ++i) {
    struct sigaction old;
    if (!sigaction(endings[i], NULL, &old) && old.sa_handler != SIG_IGN) {
      set_handler(endings[i], handler);
    }
  }
}

static void die(int number)
{
  (void)number;
  set_handler(caught, SIG_DFL);
  raise(caught);
}

static void cancel(int number)
{
  caught = number;
  wds_context_cancel(working_context);

  // Cancelling does not reach a wait inside stdio or for a disk.
  set_handler(SIGALRM, die);
  alarm(1);
}

void cli_catch_signals(wds_context *context)
{
  working_context = context;
  handle_endings(cancel);
  set_handler(SIGPIPE, SIG_DFL);
  set_handler(SIGXFSZ, SIG_IGN); // The write then fails, and is reported
}

bool cli_interrupted(void)
{
  return caught;
}

void cli_release_signals(void)
{
  handle_endings(SIG_DFL);
  if (caught) {
    die(caught);
  }
}
