// wdsparql reduce: from a query and a graph to data on which checking one answer finds a clique.

#include "cli.h"

#include <wdsparql/reduction.h>
#include <wdsparql/results.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/// Writes the results of a query over the data, in which the variables of `bound` have their terms.
static wds_status write_results(Cli *cli, const char *text, const wds_mapping *bound,
                                wds_results_format format, wds_output *output)
{
  wds_query *query = NULL;
  wds_statement *statement = NULL;
  TRY(wds_query_parse(cli->ctx, text, strlen(text), &query));
  wds_status status = wds_statement_prepare(cli->ctx, query, cli->graph, &statement);
  for (uint32_t i = 0; !status && bound && i < wds_mapping_variable_count(bound); ++i) {
    size_t length = 0;
    const char *const name = wds_mapping_name(bound, i, &length);
    status = wds_statement_bind(cli->ctx, statement, name, length, wds_mapping_term(bound, i));
  }
  status = status ? status : wds_results_write(cli->ctx, statement, format, output);
  wds_statement_free(statement);
  wds_query_free(query);
  return status;
}

static wds_status fail_to(Cli *cli, const char *action, const char *path)
{
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread is running
  return cli_fail(cli, "cannot %s %s: %s", action, path, strerror(errno));
}

/// Writes the mapping as the one row of a query that selects its variables.
static wds_status write_mapping(Cli *cli, const char *folder, wds_output *output)
{
  char *text = NULL;
  size_t size = 0;
  FILE *const query = open_memstream(&text, &size);
  if (!query) {
    return fail_to(cli, "write into", folder);
  }
  const uint32_t count = wds_mapping_variable_count(cli->mapping);
  fputs(count ? "SELECT" : "SELECT *", query);
  for (uint32_t i = 0; i < count; ++i) {
    size_t length = 0;
    const char *const name = wds_mapping_name(cli->mapping, i, &length);
    fprintf(query, " ?%.*s", (int)length, name);
  }
  fputs(" {}", query);
  const wds_status status = fclose(query)
                                ? fail_to(cli, "write into", folder)
                                : write_results(cli, text, cli->mapping, WDS_RESULTS_TSV, output);
  free(text);
  return status;
}

static wds_status open_file(Cli *cli, const char *folder, const char *name, wds_output **output)
{
  const size_t size = strlen(folder) + strlen(name) + sizeof "/";
  char *const path = malloc(size);
  if (!path) {
    return fail_to(cli, "write into", folder);
  }
  snprintf(path, size, "%s/%s", folder, name);
  const wds_status status = wds_output_new_path(cli->ctx, path, output);
  free(path);
  return status;
}

/// The two files belong together, so neither replaces an old one until both are written.
static wds_status write_files(Cli *cli, const char *folder, wds_output **data, wds_output **mapping)
{
  TRY(open_file(cli, folder, "data.nt", data));
  TRY(open_file(cli, folder, "mapping.tsv", mapping));
  TRY(write_results(cli, "CONSTRUCT WHERE { ?s ?p ?o }", NULL, WDS_RESULTS_NTRIPLES, *data));
  TRY(write_mapping(cli, folder, *mapping));
  TRY(wds_output_finish(cli->ctx, *data));
  return wds_output_finish(cli->ctx, *mapping);
}

static wds_status write_folder(Cli *cli, const char *folder)
{
  if (mkdir(folder, 0777) && errno != EEXIST) {
    return fail_to(cli, "make the folder", folder);
  }
  wds_output *data = NULL;
  wds_output *mapping = NULL;
  const wds_status status = write_files(cli, folder, &data, &mapping);
  wds_output_free(mapping);
  wds_output_free(data);
  return status;
}

static wds_status reduce(Cli *cli, const wds_forest *forest, uint32_t k)
{
  wds_input *input = NULL;
  wds_ugraph *graph = NULL;
  TRY(cli_open(cli, cli->operand, &input));
  wds_status status = wds_ugraph_read(cli->ctx, input, &graph);
  wds_input_free(input);
  TRY(status);
  status = wds_forest_reduce_clique(cli->ctx, forest, graph, k, &cli->graph, &cli->mapping);
  wds_ugraph_free(graph);
  TRY(status);
  return cli->graph ? WDS_OK : cli_fail(cli, "%s", wds_context_error_message(cli->ctx, NULL));
}

static wds_status run(Cli *cli)
{
  uint32_t k = 0;
  wds_forest *forest = NULL;
  TRY(cli_number(cli, "clique", 2, &k));
  TRY(cli_load_query(cli, 0));
  TRY(wds_forest_new_query(cli->ctx, cli->query, &forest));
  const wds_status status = reduce(cli, forest, k);
  wds_forest_free(forest);
  TRY(status);
  return write_folder(cli, cli_value(cli, "out", 0));
}

static const Option options[] = {
    {"clique", "K", "how many vertices the clique has, at least 2", .required = true},
    {"out", "FOLDER", "where to write data.nt and mapping.tsv", .required = true},
    {0},
};

const Command reduce_command = {
    .name = "reduce",
    .summary = "make data that is provably hard for a wide query",
    .usage = "QUERY GRAPH.gr --clique K --out FOLDER",
    .description =
        "Writes FOLDER/data.nt and FOLDER/mapping.tsv, such that the mapping is no answer\n"
        "to the query exactly when the graph has a clique of K vertices. An OPTIONAL of\n"
        "the query must hold a grid of K by K(K-1)/2 variables as a minor. The exit\n"
        "status is 2 if the query is too narrow, and 3 if the search for the minor ran\n"
        "out; with --timeout it goes on until then.",
    .example = "wide.rq graph.gr --clique 3 --out hard",
    .takes = TAKES_QUERY,
    .operand = "GRAPH.gr",
    .options = options,
    .run = run,
};
