// Parses the queries on standard input, each ended by the byte 0xFF, and prints a line for each:
// "ok" if it also survives being written and parsed again, "refused: why", or "changed: how".

#include "dump.h"

#include <stdio.h>
#include <stdlib.h>

static void judge(wds_context *ctx, const char *text, size_t length)
{
  wds_query *query = NULL;
  if (wds_query_parse(ctx, text, length, &query)) {
    printf("refused: %s\n", ctx->error.message);
  } else if (check_round_trip(ctx, query)) {
    printf("changed: %s\n", ctx->error.message);
  } else {
    puts("ok");
  }
  wds_query_free(query);
}

int main(void)
{
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return EXIT_FAILURE;
  }

  char *text = NULL;
  size_t capacity = 0;
  for (ssize_t length = 0; (length = getdelim(&text, &capacity, 0xFF, stdin)) > 0;) {
    judge(ctx, text, (size_t)length - 1);
  }
  free(text);
  wds_context_free(ctx);
  return EXIT_SUCCESS;
}
