// wdsparql index: saves DATA as a snapshot.

#include "cli.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const char *a, const char *b)
{
  struct stat first;
  struct stat second;
  return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

/// Returns whether an option gives the file at `path`.
static bool is_input(const Cli *cli, const char *option, const char *path)
{
  const char *input = NULL;
  for (size_t i = 0; (input = cli_value(cli, option, i)); ++i) {
    if (is_same_file(input, path)) {
      return true;
    }
  }
  return false;
}

static wds_status save(Cli *cli, wds_output *output)
{
  TRY(cli_load_data(cli));
  TRY(wds_graph_save(cli->ctx, cli->graph, output));
  return wds_output_finish(cli->ctx, output);
}

static wds_status run(Cli *cli)
{
  const char *const path = cli_value(cli, "out", 0);
  if (!strcmp(path, "-")) {
    return isatty(STDOUT_FILENO) ? cli_usage_error(cli, "a snapshot is not for a terminal")
                                 : save(cli, cli->output);
  }
  if ((is_input(cli, "data", path) || is_input(cli, "named", path)) &&
      !wds_snapshot_detect_path(path)) {
    return cli_usage_error(cli, "--out would replace %s, which is being read", path);
  }

  // Opened first, so that a bad path is found before a long load.
  wds_output *output = NULL;
  TRY(wds_output_new_path(cli->ctx, path, &output));
  const wds_status status = save(cli, output);
  wds_output_free(output);
  return status;
}

static const Option options[] = {
    {"out", "FILE", "where the snapshot goes; - is standard output", .required = true},
    {NULL},
};

const Command index_command = {
    .name = "index",
    .summary = "save data as a snapshot, which opens without parsing",
    .usage = "DATA --out FILE.wds",
    .description = "Saves the data, indexed, as a snapshot that --data maps without parsing.\n"
                   "An existing file is replaced only once the new one is whole.",
    .example = "--data dump.nt.gz --out dump.wds",
    .takes = TAKES_DATA,
    .options = options,
    .run = run,
};
