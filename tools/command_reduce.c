// wdsparql reduce: from a query and a graph to data on which checking one answer finds a clique.

#include "cli.h"

#include <wdsparql/reduction.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef wds_status (*Writer)(Cli *cli, FILE *file);

static void put_term(const wds_term *term, const char *after, FILE *file)
{
  size_t length = 0;
  const char *const text = wds_term_text(term, &length);
  fwrite(text, 1, length, file);
  fputs(after, file);
}

static wds_status write_data(Cli *cli, FILE *file)
{
  wds_graph_cursor *cursor = NULL;
  TRY(wds_graph_cursor_new(cli->ctx, cli->graph, NULL, NULL, NULL, WDS_SCOPE_DEFAULT, NULL,
                           &cursor));
  bool found = false;
  wds_status status = WDS_OK;
  while (!(status = wds_graph_cursor_step(cli->ctx, cursor, &found)) && found && !ferror(file)) {
    put_term(wds_graph_cursor_subject(cursor), " ", file);
    put_term(wds_graph_cursor_predicate(cursor), " ", file);
    put_term(wds_graph_cursor_object(cursor), " .\n", file);
  }
  wds_graph_cursor_free(cursor);
  return status;
}

static wds_status write_mapping(Cli *cli, FILE *file)
{
  const uint32_t size = wds_mapping_size(cli->mapping);
  for (uint32_t i = 0; i < size; ++i) {
    size_t length = 0;
    const char *const name = wds_mapping_name(cli->mapping, i, &length);
    fprintf(file, "?%.*s%s", (int)length, name, i + 1 < size ? "\t" : "");
  }
  fputc('\n', file);
  for (uint32_t i = 0; i < size; ++i) {
    put_term(wds_mapping_term(cli->mapping, i), i + 1 < size ? "\t" : "", file);
  }
  fputc('\n', file);
  return WDS_OK;
}

static wds_status fail_to(Cli *cli, const char *action, const char *path)
{
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread is running
  return cli_fail(cli, "cannot %s %s: %s", action, path, strerror(errno));
}

/// Writes a file. After a failure it is removed, since a part of it would pass for the whole.
static wds_status write_file(Cli *cli, const char *path, Writer writer)
{
  FILE *const file = fopen(path, "wb");
  if (!file) {
    return fail_to(cli, "write", path);
  }
  wds_status status = writer(cli, file);
  const bool failed = ferror(file);
  if ((fclose(file) || failed) && !status) {
    status = fail_to(cli, "write", path);
  }
  if (status) {
    remove(path);
  }
  return status;
}

static wds_status write_folder(Cli *cli, const char *folder)
{
  if (mkdir(folder, 0777) && errno != EEXIST) {
    return fail_to(cli, "make the folder", folder);
  }
  const size_t size = strlen(folder) + sizeof "/mapping.tsv";
  char *const path = malloc(size);
  if (!path) {
    return fail_to(cli, "write into", folder);
  }
  snprintf(path, size, "%s/data.nt", folder);
  wds_status status = write_file(cli, path, write_data);
  snprintf(path, size, "%s/mapping.tsv", folder);
  status = status ? status : write_file(cli, path, write_mapping);
  free(path);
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
