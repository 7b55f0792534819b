// wdsparql analyze: how each QUERY is designed and what it can cost, or a smaller form of it.

#include "cli.h"

#include <wdsparql/width.h>

#include <inttypes.h>
#include <string.h>

/// Keeps the gravest outcome: bad input, then a limit, then a no.
static void conclude(Cli *cli, ExitStatus outcome)
{
  static const int gravity[] = {[EXIT_NO] = 1, [EXIT_LIMIT] = 2, [EXIT_BAD] = 3};
  if (gravity[outcome] > gravity[cli->exit_status]) {
    cli->exit_status = outcome;
  }
}

static void open_json(const char *name, const char *key, const char *text, size_t length)
{
  fputs("{\"file\": ", stdout);
  cli_json_string(name, strlen(name));
  printf(", \"%s\": ", key);
  cli_json_string(text, length);
}

static wds_status check_width(Cli *cli, const char *name, const wds_analysis *analysis,
                              wds_width width, uint32_t max)
{
  bool within = wds_analysis_upper_bound(analysis, width) <= max;
  if (!within && wds_analysis_lower_bound(analysis, width) <= max) {
    if (wds_analysis_status(analysis)) {
      conclude(cli, EXIT_LIMIT);
      return WDS_OK;
    }
    TRY(wds_forest_width_at_most(cli->ctx, wds_analysis_forest(analysis), width, max, &within));
  }

  if (!within) {
    cli_note(cli, "%s: the %s is more than %" PRIu32, name,
             width == WDS_WIDTH_NODE ? "node treewidth" : "domination width", max);
    conclude(cli, EXIT_NO);
  }
  return WDS_OK;
}

static wds_status check_widths(Cli *cli, const char *name, const wds_analysis *analysis,
                               uint32_t max)
{
  if (wds_analysis_forest(analysis)) {
    TRY(check_width(cli, name, analysis, WDS_WIDTH_DOMINATION, max));
    return check_width(cli, name, analysis, WDS_WIDTH_NODE, max);
  }

  const bool unknown = wds_design_type(wds_analysis_design(analysis)) == WDS_DESIGN_UNKNOWN;
  cli_note(cli, "%s: there is no width to hold to %" PRIu32 ": %s", name, max,
           unknown ? "the query has too many trees; --max-trees allows more"
                   : "the query is not well designed");
  conclude(cli, unknown ? EXIT_LIMIT : EXIT_NO);
  return WDS_OK;
}

static wds_status report(Cli *cli, const char *name, const wds_analysis *analysis, uint32_t max)
{
  const wds_status stopped = wds_analysis_status(analysis);
  if (stopped) {
    // The bounds are still to be written, and the later queries get their own time.
    cli_resume(cli);
    cli_note(cli, "%s: %s, so the widths are bounds", name, wds_status_string(stopped));
    conclude(cli, max ? EXIT_YES : EXIT_LIMIT);
  }

  const wds_drawing drawing = cli_is(cli, "format", "json")  ? WDS_DRAWING_JSON
                              : cli_is(cli, "format", "dot") ? WDS_DRAWING_DOT
                                                             : WDS_DRAWING_TEXT;
  TRY(wds_analysis_draw(cli->ctx, analysis, drawing, cli->output));
  return max ? check_widths(cli, name, analysis, max) : WDS_OK;
}

static wds_status analyze(Cli *cli, const char *name, uint32_t max)
{
  wds_analysis *analysis = NULL;
  TRY(wds_analysis_new(cli->ctx, cli->query, &analysis));
  const wds_status status = report(cli, name, analysis, max);
  wds_analysis_free(analysis);
  return status;
}

static wds_status print_as_json(Cli *cli, const char *name, const wds_query *query)
{
  wds_output *memory = NULL;
  TRY(wds_output_new_memory(cli->ctx, &memory));
  const wds_status status = wds_query_write(cli->ctx, query, memory);
  if (!status) {
    size_t length = 0;
    const char *const text = wds_output_bytes(memory, &length);
    open_json(name, "query", text, length);
    puts("}");
  }
  wds_output_free(memory);
  return status;
}

static wds_status print_as_text(Cli *cli, const char *name, const wds_query *query)
{
  if (cli->query_count > 1) {
    fputs("# ", stdout);
    cli_json_string(name, strlen(name));
    putchar('\n');
  }
  return wds_query_write(cli->ctx, query, cli->output);
}

static wds_status minimize(Cli *cli, const char *name)
{
  wds_query *query = NULL;
  TRY(wds_query_minimize(cli->ctx, cli->query, &query));
  const wds_status status = cli_is(cli, "format", "json") ? print_as_json(cli, name, query)
                                                          : print_as_text(cli, name, query);
  wds_query_free(query);
  return status;
}

static void report_failure(Cli *cli, const char *name, wds_status status)
{
  if (cli_is(cli, "format", "json")) {
    size_t length = 0;
    const char *const message = wds_context_error_message(cli->ctx, &length);
    open_json(name, "error", message, length);
    if (wds_context_error_line(cli->ctx)) {
      printf(", \"line\": %" PRIu64 ", \"column\": %" PRIu64, wds_context_error_line(cli->ctx),
             wds_context_error_column(cli->ctx));
    }
    puts("}");
  }

  conclude(cli, cli_report(cli, status));
  if (status == WDS_TIME_LIMIT) {
    cli_resume(cli);
  }
}

static wds_status run(Cli *cli)
{
  uint32_t max = 0;
  const bool minimizing = cli_has(cli, "minimize");
  TRY(cli_number(cli, "max-width", 1, &max));
  if (minimizing && (max || cli_is(cli, "format", "dot"))) {
    return cli_usage_error(cli, "--minimize prints a query, so it does not go with %s",
                           max ? "--max-width" : "--format dot");
  }

  const bool is_text = !cli_is(cli, "format", "json") && !cli_is(cli, "format", "dot");
  for (size_t i = 0; i < cli->query_count; ++i) {
    const char *const name = cli_query_name(cli, i);
    wds_status status = cli_load_query(cli, i);
    if (!status) {
      fputs(i && is_text ? "\n" : "", stdout);
      status = minimizing ? minimize(cli, name) : analyze(cli, name, max);
    }

    if (status == WDS_CANCELLED || status == WDS_CALLBACK_ERROR) {
      return status;
    }
    if (status) {
      report_failure(cli, name, status);
    }
  }
  return WDS_OK;
}

static const Option options[] = {
    {"format", "text|json|dot", "a tree, a line of JSON for each query, or Graphviz"},
    {"max-width", "K", "exit 1 unless domination width and node treewidth are at most K"},
    {"minimize", NULL, "print a smaller query with the same results instead"},
    {NULL},
};

const Command analyze_command = {
    .name = "analyze",
    .summary = "show how a query is designed and what it can cost",
    .usage = "QUERY... [--format text|json|dot] [--max-width K] [--minimize]",
    .description =
        "Says whether each query is well designed, and warns where it is not. If it is,\n"
        "shows its pattern forest and its widths: the domination width bounds the cost\n"
        "of checking one answer, and the node treewidth that of listing them.",
    .example = "queries/*.rq --format json --max-width 2",
    .takes = TAKES_QUERIES,
    .options = options,
    .run = run,
};
