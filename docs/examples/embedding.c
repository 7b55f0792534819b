// Answers requests on threads that share one graph, each with its own limits and its own error.

#include <wdsparql/wdsparql.h>

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *text;
  const wds_graph *graph;
  pthread_t thread;
  char reply[256];
} Request;

static void *counting_allocator(void *payload, void *block, size_t old_size, size_t new_size)
{
  atomic_size_t *const held = payload;
  if (!new_size) {
    *held -= old_size;
    free(block);
    return NULL;
  }
  void *const moved = realloc(block, new_size);
  if (moved) {
    *held += new_size - old_size;
  }
  return moved;
}

static wds_status count_rows(wds_context *ctx, Request *request)
{
  wds_query *query = NULL;
  wds_statement *rows = NULL;
  wds_status status = wds_query_parse(ctx, request->text, strlen(request->text), &query);
  status = status ? status : wds_statement_prepare(ctx, query, request->graph, &rows);
  for (bool found = true; !status && found;) {
    status = wds_statement_step(ctx, rows, &found);
  }
  if (!status) {
    snprintf(request->reply, sizeof request->reply, "%" PRIu64 " rows",
             wds_statement_row_count(rows));
  }
  wds_query_free(query);
  wds_statement_free(rows);
  return status;
}

static void *serve(void *payload)
{
  Request *const request = payload;
  wds_context *ctx = NULL;
  if (wds_context_new(&ctx)) {
    return NULL;
  }
  wds_context_set_limit(ctx, WDS_LIMIT_TIME, 60000);
  wds_context_set_limit(ctx, WDS_LIMIT_MEMORY, 8 << 20);

  const wds_status status = count_rows(ctx, request);
  if (status == WDS_BAD_SYNTAX) {
    snprintf(request->reply, sizeof request->reply, "%" PRIu64 ":%" PRIu64 ": %s",
             wds_context_error_line(ctx), wds_context_error_column(ctx),
             wds_context_error_message(ctx, NULL));
  } else if (status) {
    snprintf(request->reply, sizeof request->reply, "%s", wds_status_string(status));
  }
  wds_context_free(ctx);
  return NULL;
}

int main(void)
{
  atomic_size_t held = 0;
  wds_context *ctx = NULL;
  wds_graph *graph = NULL;
  const bool failed = wds_context_new_with_allocator(counting_allocator, &held, &ctx) ||
                      wds_graph_load(ctx, "birds.ttl", &graph);
  wds_context_free(ctx); // The graph outlives it
  if (failed) {
    return 1;
  }

  Request requests[] = {
      {.text = "SELECT * { ?s ?p ?o }"},
      {.text = "SELECT * { ?s ?p }"},
      {.text = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o } ORDER BY ?o"},
  };
  size_t started = 0;
  for (; started < sizeof requests / sizeof *requests; ++started) {
    requests[started].graph = graph;
    if (pthread_create(&requests[started].thread, NULL, serve, &requests[started])) {
      break;
    }
  }
  for (size_t i = 0; i < started; ++i) {
    pthread_join(requests[i].thread, NULL);
    puts(requests[i].reply);
  }

  wds_graph_free(graph);
  printf("%zu bytes are still held\n", atomic_load(&held));
  return 0;
}
