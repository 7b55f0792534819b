// Times one core or one pebble game, and prints a line of JSON.
//
//   toolbox QUERY                       the core of a basic graph pattern
//   toolbox QUERY DATA PEBBLES TERM     the game on it, with ?x mapped to TERM

#include <wdsparql/core.h>
#include <wdsparql/forest.h>
#include <wdsparql/pebble.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
  RUNS = 5
};

typedef struct {
  size_t used;
  size_t peak;
} Usage;

typedef struct {
  wds_context *ctx;
  wds_query *query;
  wds_tgraph_builder *builder;
  wds_tgraph *tgraph;
  wds_graph *graph;
  wds_term *term;
  wds_mapping *mapping;
  uint32_t pebbles;
} Job;

static void *allocate(void *payload, void *block, size_t old_size, size_t new_size)
{
  Usage *const usage = payload;
  usage->used += new_size - old_size;
  usage->peak = usage->used > usage->peak ? usage->used : usage->peak;
  if (!new_size) {
    free(block);
    return NULL;
  }
  return realloc(block, new_size);
}

static double now(void)
{
  struct timespec time;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static bool set_up(Job *j, bool game, char **argv)
{
  if (wds_query_parse(j->ctx, argv[1], strlen(argv[1]), &j->query) ||
      wds_tgraph_builder_new(j->ctx, &j->builder) ||
      wds_tgraph_builder_add_query(j->ctx, j->builder, j->query)) {
    return false;
  }

  j->pebbles = game ? (uint32_t)strtoul(argv[3], NULL, 10) : 0;
  if (game && (wds_graph_load(j->ctx, argv[2], &j->graph) ||
               wds_term_parse(j->ctx, argv[4], strlen(argv[4]), &j->term) ||
               wds_mapping_new(j->ctx, &j->mapping) ||
               wds_mapping_set(j->ctx, j->mapping, "x", 1, j->term) ||
               wds_tgraph_builder_distinguish(j->ctx, j->builder, "x", 1))) {
    return false;
  }
  return !wds_tgraph_builder_finish(j->ctx, j->builder, &j->tgraph);
}

/// Sets `size` to the triples of the core, having verified its retraction.
static bool fold(const Job *j, uint64_t *size)
{
  wds_tgraph *core = NULL;
  wds_mapping *retraction = NULL;
  bool valid = false;
  const bool done = !wds_core_find(j->ctx, j->tgraph, &core, &retraction) &&
                    !wds_homomorphism_verify(j->ctx, j->tgraph, core, retraction, &valid);
  *size = done ? wds_tgraph_triple_count(core) : 0;
  wds_mapping_free(retraction);
  wds_tgraph_free(core);
  return valid;
}

/// Sets `size` to the values that survive, summed over the variables.
static bool play(const Job *j, uint64_t *size)
{
  wds_game *game = NULL;
  if (wds_game_play(j->ctx, j->tgraph, j->graph, j->mapping, j->pebbles, &game)) {
    return false;
  }
  *size = 0;
  for (uint32_t i = 0; i < wds_tgraph_free_variable_count(j->tgraph); ++i) {
    *size += wds_game_value_count(game, i);
  }
  wds_game_free(game);
  return true;
}

int main(int argc, char **argv)
{
  Usage usage = {0, 0};
  Job job = {0};
  if ((argc != 2 && argc != 5) || wds_context_new_with_allocator(allocate, &usage, &job.ctx)) {
    fputs("usage: toolbox QUERY [DATA PEBBLES TERM]\n", stderr);
    return 2;
  }

  bool good = set_up(&job, argc == 5, argv);
  double best = 0;
  uint64_t size = 0;
  usage.peak = usage.used;
  for (int run = 0; good && run < RUNS; ++run) {
    const double start = now();
    good = (job.graph ? play : fold)(&job, &size);
    const double ms = now() - start;
    best = run && best < ms ? best : ms;
  }

  if (good) {
    printf("{\"ms\": %f, \"bytes\": %zu, \"size\": %" PRIu64 "}\n", best, usage.peak - usage.used,
           size);
  } else {
    fprintf(stderr, "toolbox failed: %s\n", wds_context_error_message(job.ctx, NULL));
  }
  wds_mapping_free(job.mapping);
  wds_term_free(job.term);
  wds_graph_free(job.graph);
  wds_tgraph_free(job.tgraph);
  wds_tgraph_builder_free(job.builder);
  wds_query_free(job.query);
  wds_context_free(job.ctx);
  return !good;
}
