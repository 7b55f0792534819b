#include <wdsparql/wdsparql.h>

#include <stdio.h>
#include <string.h>

int main(void)
{
  const char *text = "PREFIX : <http://example.org/> "
                     "SELECT ?name ?cm { ?b :name ?name OPTIONAL { ?b :wingspan ?cm } }";
  wds_context *ctx = NULL;
  wds_graph *graph = NULL;
  wds_query *query = NULL;
  wds_statement *rows = NULL;
  bool found = false;
  bool failed = wds_context_new(&ctx) || wds_graph_load(ctx, "birds.ttl", &graph) ||
                wds_query_parse(ctx, text, strlen(text), &query) ||
                wds_statement_prepare(ctx, query, graph, &rows);

  while (!failed && !(failed = wds_statement_step(ctx, rows, &found)) && found) {
    for (uint32_t column = 0; column < 2; ++column) {
      const wds_term *term = wds_statement_term(rows, column); // NULL if unbound
      size_t length = 1;
      const char *value = term ? wds_term_value(term, &length) : "-";
      printf("%.*s%c", (int)length, value, column ? '\n' : '\t');
    }
  }
  if (failed && ctx) {
    fprintf(stderr, "%s\n", wds_context_error_message(ctx, NULL));
  }

  wds_statement_free(rows);
  wds_query_free(query);
  wds_graph_free(graph);
  wds_context_free(ctx);
  return failed;
}
