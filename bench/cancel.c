// Measures how long each kind of work can go without noticing a cancellation.
//
//   cancel STEP[=ARGUMENT]...      such as: cancel open=data.wds parse=query.rq plan run=1
//
// The progress callback is called wherever the library looks for a cancellation, so the longest
// gap between two calls is the longest that one can wait. A step that outlasts its budget is
// cancelled, and the gap until it returns counts too. Each step prints a line of JSON.

#include <wdsparql/wdsparql.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define TRY(call)                     \
  do {                                \
    const wds_status tried_ = (call); \
    if (tried_) {                     \
      return tried_;                  \
    }                                 \
  } while (0)

/// In milliseconds of this thread's processor time, which other programs do not disturb.
typedef struct {
  double start;
  double last;
  double longest;
  double budget;
} Watch;

/// What the steps make, for later ones.
typedef struct {
  wds_context *ctx;
  const char *argument;
  wds_input *input;
  wds_output *output;
  wds_graph_builder *builder;
  wds_graph *graph;
  wds_query *query;
  wds_query *minimized;
  wds_statement *statement;
  wds_analysis *analysis;
  wds_tgraph_builder *pattern_builder;
  wds_tgraph *pattern;
  wds_tgraph *core;
  wds_forest *forest;
  wds_checker *checker;
  wds_verdict *verdict;
  wds_mapping *mapping;
  wds_ugraph *ugraph;
  wds_decomposition *decomposition;
} Work;

static double now(void)
{
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static bool tick(void *payload, const char *stage, uint64_t done, uint64_t total)
{
  (void)stage;
  (void)done;
  (void)total;
  Watch *const w = payload;
  const double time = now();
  w->longest = time - w->last > w->longest ? time - w->last : w->longest;
  w->last = time;
  return time - w->start < w->budget;
}

static bool discard(void *payload, const char *bytes, size_t length)
{
  (void)payload;
  (void)bytes;
  (void)length;
  return true;
}

static uint32_t number(const Work *w)
{
  return (uint32_t)strtoul(w->argument, NULL, 10);
}

static wds_status open_input(Work *w)
{
  wds_input_free(w->input);
  return wds_input_new_path(w->ctx, w->argument, &w->input);
}

static wds_status load(Work *w)
{
  TRY(open_input(w));
  TRY(wds_graph_builder_new(w->ctx, &w->builder));
  return wds_graph_builder_load(w->ctx, w->builder, w->input, WDS_SYNTAX_AUTO, NULL);
}

static wds_status build_indexes(Work *w)
{
  return wds_graph_builder_finish(w->ctx, w->builder, &w->graph);
}

static wds_status save(Work *w)
{
  TRY(wds_output_new_path(w->ctx, w->argument, &w->output));
  TRY(wds_graph_save(w->ctx, w->graph, w->output));
  return wds_output_finish(w->ctx, w->output);
}

static wds_status verify(Work *w)
{
  return wds_graph_open_path(w->ctx, w->argument, WDS_SNAPSHOT_VERIFY, &w->graph);
}

static wds_status trust(Work *w)
{
  return wds_graph_open_path(w->ctx, w->argument, WDS_SNAPSHOT_TRUST, &w->graph);
}

static wds_status parse(Work *w)
{
  TRY(open_input(w));
  return wds_query_read(w->ctx, w->input, &w->query);
}

static wds_status analyze(Work *w)
{
  return wds_analysis_new(w->ctx, w->query, &w->analysis);
}

static wds_status minimize(Work *w)
{
  return wds_query_minimize(w->ctx, w->query, &w->minimized);
}

static wds_status plan(Work *w)
{
  return wds_statement_prepare(w->ctx, w->query, w->graph, &w->statement);
}

/// The argument is a wds_results_format.
static wds_status run(Work *w)
{
  TRY(wds_output_new_callback(w->ctx, discard, NULL, &w->output));
  return wds_results_write(w->ctx, w->statement, (wds_results_format)number(w), w->output);
}

static wds_status make_pattern(Work *w)
{
  TRY(wds_tgraph_builder_new(w->ctx, &w->pattern_builder));
  TRY(wds_tgraph_builder_add_query(w->ctx, w->pattern_builder, w->query));
  return wds_tgraph_builder_finish(w->ctx, w->pattern_builder, &w->pattern);
}

static wds_status find_core(Work *w)
{
  TRY(make_pattern(w));
  return wds_core_find(w->ctx, w->pattern, &w->core, &w->mapping);
}

static wds_status play(Work *w)
{
  bool wins = false;
  TRY(make_pattern(w));
  TRY(wds_mapping_new(w->ctx, &w->mapping));
  return wds_game_decide(w->ctx, w->pattern, w->graph, w->mapping, number(w), &wins);
}

/// Checks the empty mapping. The argument is a wds_method.
static wds_status check(Work *w)
{
  TRY(wds_forest_new_query(w->ctx, w->query, &w->forest));
  TRY(wds_checker_new(w->ctx, w->forest, w->graph, &w->checker));
  TRY(wds_checker_set_method(w->ctx, w->checker, (wds_method)number(w), 0));
  TRY(wds_mapping_new(w->ctx, &w->mapping));
  return wds_checker_check(w->ctx, w->checker, w->mapping, &w->verdict);
}

static wds_status read_ugraph(Work *w)
{
  TRY(open_input(w));
  return wds_ugraph_read(w->ctx, w->input, &w->ugraph);
}

static wds_status decompose(Work *w)
{
  uint32_t lower = 0;
  uint32_t upper = 0;
  return wds_treewidth_exact(w->ctx, w->ugraph, &lower, &upper, &w->decomposition);
}

static wds_status reduce(Work *w)
{
  TRY(wds_forest_new_query(w->ctx, w->query, &w->forest));
  return wds_forest_reduce_clique(w->ctx, w->forest, w->ugraph, number(w), &w->graph, &w->mapping);
}

typedef struct {
  const char *name;
  wds_status (*take)(Work *w);
  double budget;
} Step;

static const Step steps[] = {
    {"load", load, 1e5},       {"index", build_indexes, 1e5}, {"save", save, 1e5},
    {"verify", verify, 1e5},   {"open", trust, 1e5},          {"parse", parse, 1e5},
    {"analyze", analyze, 1e3}, {"minimize", minimize, 1e3},   {"plan", plan, 1e5},
    {"run", run, 1e3},         {"core", find_core, 1e3},      {"pebble", play, 1e3},
    {"check", check, 1e3},     {"read", read_ugraph, 1e5},    {"treewidth", decompose, 1e3},
    {"reduce", reduce, 2e3},
};

static bool measure(Work *w, const Step *step)
{
  Watch watch = {now(), now(), 0, step->budget};
  wds_context_set_progress(w->ctx, tick, &watch);
  const wds_status status = step->take(w);
  tick(&watch, "", 0, 0);
  wds_context_set_progress(w->ctx, NULL, NULL);
  if (status && status != WDS_CANCELLED) {
    fprintf(stderr, "%s failed: %s\n", step->name, wds_context_error_message(w->ctx, NULL));
    return false;
  }
  printf("{\"step\": \"%s\", \"ms\": %f, \"gap\": %f, \"cancelled\": %s}\n", step->name,
         watch.last - watch.start, watch.longest, status ? "true" : "false");
  return true;
}

static bool take_step(Work *w, const char *word)
{
  const size_t length = strcspn(word, "=");
  w->argument = word + length + (word[length] == '=');
  for (size_t i = 0; i < sizeof steps / sizeof *steps; ++i) {
    if (!strncmp(steps[i].name, word, length) && !steps[i].name[length]) {
      return measure(w, &steps[i]);
    }
  }
  fprintf(stderr, "there is no step called %s\n", word);
  return false;
}

static void free_work(Work *w)
{
  wds_input_free(w->input);
  wds_output_free(w->output);
  wds_graph_builder_free(w->builder);
  wds_graph_free(w->graph);
  wds_query_free(w->query);
  wds_query_free(w->minimized);
  wds_statement_free(w->statement);
  wds_analysis_free(w->analysis);
  wds_tgraph_builder_free(w->pattern_builder);
  wds_tgraph_free(w->pattern);
  wds_tgraph_free(w->core);
  wds_forest_free(w->forest);
  wds_checker_free(w->checker);
  wds_verdict_free(w->verdict);
  wds_mapping_free(w->mapping);
  wds_ugraph_free(w->ugraph);
  wds_decomposition_free(w->decomposition);
  wds_context_free(w->ctx);
}

int main(int argc, char **argv)
{
  Work work = {0};
  bool good = !wds_context_new(&work.ctx);
  for (int i = 1; good && i < argc; ++i) {
    good = take_step(&work, argv[i]);
  }
  free_work(&work);
  return !good;
}
