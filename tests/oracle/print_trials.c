// print_trials FIRST COUNT prints those of the trials with these seeds that have one right bag, and
// on which the engine agrees with the reference: a line each, with the query, a tab and the data.

#include "trial.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
  wds_context *ctx = NULL;
  if (argc != 3 || wds_context_new(&ctx)) {
    fputs("usage: print_trials FIRST COUNT\n", stderr);
    return EXIT_FAILURE;
  }

  const uint64_t first = strtoull(argv[1], NULL, 10);
  const uint64_t count = strtoull(argv[2], NULL, 10);
  bool failed = false;
  for (uint64_t seed = first; seed < first + count && !failed; ++seed) {
    Trial trial;
    failed = trial_from_seed(ctx, (Style)(seed % STYLE_COUNT), seed, &trial);
    const Verdict verdict = trial_run(ctx, &trial);
    if (verdict == VERDICT_EMPTY || verdict == VERDICT_THE_ROWS) {
      printf("%.*s\t%.*s\n", (int)trial.query.n, trial.query.at, (int)trial.data.n, trial.data.at);
    } else if (verdict == VERDICT_WRONG) {
      trial_report(ctx, &trial);
      failed = true;
    }
    trial_free(&trial);
  }
  wds_context_free(ctx);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
