#include <wdsparql/wdsparql.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print_error(const wds_context *ctx)
{
  printf("%" PRIu64 ":%" PRIu64 ": %s\n", wds_context_error_line(ctx),
         wds_context_error_column(ctx), wds_context_error_message(ctx, NULL));
}

int main(void)
{
  const char *wrong = "SELECT * { ?bird rdfs:label ?name }";
  const char *right = "prefix : <http://example.org/> "
                      "select*{?bird a :Owl;:name ?name optional{?bird :wingspan ?cm}}limit 3";
  wds_context *ctx = NULL;
  wds_query *query = NULL;
  wds_term *term = NULL;
  wds_output *output = NULL;
  if (wds_context_new(&ctx)) {
    return 1;
  }

  if (wds_query_parse(ctx, wrong, strlen(wrong), &query)) {
    print_error(ctx);
  }

  const bool failed = wds_query_parse(ctx, right, strlen(right), &query) ||
                      wds_query_parse_term(ctx, query, ":barnOwl", 8, &term) ||
                      wds_output_new_memory(ctx, &output) || wds_query_write(ctx, query, output);
  if (failed) {
    print_error(ctx);
  } else {
    size_t length = 0;
    for (uint32_t i = 0; i < wds_query_variable_count(query); ++i) {
      const char *name = wds_query_variable_name(query, i, &length);
      printf("column %.*s\n", (int)length, name);
    }
    const char *text = wds_term_text(term, &length);
    printf("term %.*s\n\n%s", (int)length, text, wds_output_bytes(output, NULL));
  }

  wds_output_free(output);
  wds_term_free(term);
  wds_query_free(query);
  wds_context_free(ctx);
  return failed;
}
