// wdsparql core: the core of a basic graph pattern.

#include "patterns.h"

#include <wdsparql/core.h>

#include <inttypes.h>

typedef struct {
  wds_tgraph *tgraph;
  wds_tgraph *core;
  wds_mapping *retraction;
  uint32_t treewidth;
  uint32_t core_treewidth;
} Folding;

static void print_json(const Folding *f)
{
  fputs("{\"triples\": ", stdout);
  cli_json_tgraph(f->core);
  fputs(", \"retraction\": ", stdout);
  cli_json_mapping(f->retraction);
  printf(", \"treewidth\": %" PRIu32 ", \"core_treewidth\": %" PRIu32 "}\n", f->treewidth,
         f->core_treewidth);
}

/// All but the triples are comments, so that the output can be pasted into a query.
static void print_text(const Folding *f)
{
  printf("# The core has %" PRIu32 " of %" PRIu32 " triples, and treewidth %" PRIu32
         " against %" PRIu32 ".\n",
         wds_tgraph_triple_count(f->core), wds_tgraph_triple_count(f->tgraph), f->core_treewidth,
         f->treewidth);
  cli_print_tgraph(f->core, "");

  for (uint32_t i = 0; i < wds_tgraph_free_variable_count(f->tgraph); ++i) {
    const wds_term *const variable = wds_tgraph_variable(f->tgraph, i);
    size_t length = 0;
    const char *const name = wds_term_value(variable, &length);
    const wds_term *const image = wds_mapping_get(f->retraction, name, length);
    if (!wds_term_equals(variable, image)) {
      printf("# ?%.*s folds onto ", (int)length, name);
      cli_print_term(image);
      putchar('\n');
    }
  }
}

static wds_status fold(Cli *cli, Folding *f)
{
  uint32_t lower = 0;
  TRY(cli_load_query(cli, 0));
  TRY(cli_load_tgraph(cli, &f->tgraph));
  TRY(wds_core_find(cli->ctx, f->tgraph, &f->core, &f->retraction));
  TRY(wds_tgraph_treewidth(cli->ctx, f->core, &lower, &f->core_treewidth));

  f->treewidth = f->core_treewidth;
  if (wds_tgraph_triple_count(f->core) < wds_tgraph_triple_count(f->tgraph)) {
    TRY(wds_tgraph_treewidth(cli->ctx, f->tgraph, &lower, &f->treewidth));
  }
  (cli_is(cli, "format", "json") ? print_json : print_text)(f);
  return WDS_OK;
}

static wds_status run(Cli *cli)
{
  Folding folding = {0};
  const wds_status status = fold(cli, &folding);
  wds_mapping_free(folding.retraction);
  wds_tgraph_free(folding.core);
  wds_tgraph_free(folding.tgraph);
  return status;
}

static const Option options[] = {
    {"distinguished", "VAR", "a variable that must stay as it is", .repeats = true},
    FORMAT_OPTION,
    {NULL},
};

const Command core_command = {
    .name = "core",
    .summary = "fold a basic graph pattern onto its core",
    .usage = "QUERY [--distinguished VAR]...",
    .description = "Prints the least part of a basic graph pattern that has a match whenever the\n"
                   "whole has, what each other variable folds onto, and the treewidth of both.\n"
                   "Only distinguished variables are held in place, whatever the query selects.",
    .example = "-e 'ASK { ?x a ?t . ?y a ?t }' --distinguished x",
    .takes = TAKES_QUERY,
    .options = options,
    .run = run,
};
