// Loading DATA.

#include "skeleton.h"

#include <stdlib.h>
#include <string.h>

static wds_syntax chosen_syntax(const Cli *cli)
{
  return cli_is(cli, "syntax", "turtle")     ? WDS_SYNTAX_TURTLE
         : cli_is(cli, "syntax", "ntriples") ? WDS_SYNTAX_NTRIPLES
         : cli_is(cli, "syntax", "trig")     ? WDS_SYNTAX_TRIG
         : cli_is(cli, "syntax", "nquads")   ? WDS_SYNTAX_NQUADS
                                             : WDS_SYNTAX_AUTO;
}

static bool report_skip(void *payload, const wds_context *context)
{
  cli_print_error(payload, context, "skipped: ");
  return true;
}

/// Returns the path at which a snapshot can be mapped, or NULL if `path` is not one.
static const char *snapshot_path(const char *path)
{
  const char *const file = strcmp(path, "-") ? path : "/dev/stdin";
  return wds_snapshot_detect_path(file) ? file : NULL;
}

static wds_status open_snapshot(Cli *cli, const char *path, wds_graph **graph)
{
  const bool trusted = cli_has(cli, "no-verify");
  return wds_graph_open_path(cli->ctx, snapshot_path(path),
                             trusted ? WDS_SNAPSHOT_TRUST : WDS_SNAPSHOT_VERIFY, graph);
}

static void print_word(const wds_term *term, FILE *stream)
{
  size_t length = 0;
  if (term) {
    const char *const text = wds_term_text(term, &length);
    fwrite(text, 1, length, stream);
    fputc(' ', stream);
  }
}

static wds_status print_quads(Cli *cli, const wds_graph *graph, wds_scope scope, FILE *stream)
{
  wds_graph_cursor *cursor = NULL;
  wds_status status = wds_graph_cursor_new(cli->ctx, graph, NULL, NULL, NULL, scope, NULL, &cursor);
  bool found = false;
  while (!status && !(status = wds_graph_cursor_step(cli->ctx, cursor, &found)) && found) {
    print_word(wds_graph_cursor_subject(cursor), stream);
    print_word(wds_graph_cursor_predicate(cursor), stream);
    print_word(wds_graph_cursor_object(cursor), stream);
    print_word(wds_graph_cursor_graph_name(cursor), stream);
    fputs(".\n", stream);
  }
  wds_graph_cursor_free(cursor);
  return status;
}

/// Sets `text`, which the caller frees whatever happens, to a graph as N-Quads.
static wds_status make_nquads(Cli *cli, const wds_graph *graph, char **text, size_t *length)
{
  FILE *const stream = open_memstream(text, length);
  if (stream) {
    wds_status status = print_quads(cli, graph, WDS_SCOPE_DEFAULT, stream);
    status = status ? status : print_quads(cli, graph, WDS_SCOPE_NAMED, stream);
    const bool whole = !ferror(stream);
    if (!fclose(stream) && whole) {
      return status;
    }
  }
  cli_fail(cli, "out of memory");
  return WDS_NO_MEMORY;
}

/// Adds the named graphs that N-Quads would lose if they are empty.
static wds_status add_names(Cli *cli, wds_graph_builder *builder, const wds_graph *graph)
{
  wds_status status = WDS_OK;
  for (uint64_t i = 0; !status && i < wds_graph_name_count(graph); ++i) {
    wds_term *name = NULL;
    status = wds_graph_copy_name(cli->ctx, graph, i, &name);
    if (!status && wds_term_type(name) == WDS_TERM_IRI) {
      status = wds_graph_builder_add_name(cli->ctx, builder, name);
    }
    wds_term_free(name);
  }
  return status;
}

/// Merges a snapshot as a document, so that its blank nodes stay apart from those of other files.
static wds_status add_snapshot(Cli *cli, wds_graph_builder *builder, const char *path,
                               const wds_term *name)
{
  wds_graph *graph = NULL;
  wds_input *input = NULL;
  char *text = NULL;
  size_t length = 0;
  wds_status status = open_snapshot(cli, path, &graph);
  status = status ? status : add_names(cli, builder, graph);
  status = status ? status : make_nquads(cli, graph, &text, &length);
  wds_graph_free(graph);
  status = status ? status : wds_input_new_memory(cli->ctx, text, length, &input);
  if (!status) {
    status = wds_graph_builder_load(cli->ctx, builder, input, WDS_SYNTAX_NQUADS, name);
  }
  wds_input_free(input);
  free(text);
  return status;
}

/// Adds the file at `path`, which is open as `input`.
static wds_status add_file(Cli *cli, wds_graph_builder *builder, const char *path, wds_input *input,
                           const wds_term *name)
{
  return snapshot_path(path)
             ? add_snapshot(cli, builder, path, name)
             : wds_graph_builder_load(cli->ctx, builder, input, chosen_syntax(cli), name);
}

static wds_status add_data(Cli *cli, wds_graph_builder *builder, const char *path)
{
  wds_input *input = NULL;
  TRY(cli_open(cli, path, &input));
  const wds_status status = add_file(cli, builder, path, input, NULL);
  wds_input_free(input);
  return status;
}

/// Names the graph by the file's own IRI, which --base does not change.
static wds_status add_named(Cli *cli, wds_graph_builder *builder, const char *path)
{
  if (!strcmp(path, "-")) {
    return cli_usage_error(cli, "--named needs a file, since its IRI names the graph");
  }

  wds_input *input = NULL;
  TRY(wds_input_new_path(cli->ctx, path, &input));
  size_t length = 0;
  const char *const iri = wds_input_base(input, &length);
  wds_term *name = NULL;
  wds_status status = wds_term_new_iri(cli->ctx, iri, length, &name);
  status = status ? status : wds_graph_builder_add_name(cli->ctx, builder, name);
  status = status ? status : cli_set_base(cli, input);
  status = status ? status : add_file(cli, builder, path, input, name);
  wds_term_free(name);
  wds_input_free(input);
  return status;
}

static wds_status add_files(Cli *cli, wds_graph_builder *builder, size_t first)
{
  if (cli_has(cli, "lenient")) {
    wds_graph_builder_set_lenient(builder, report_skip, cli);
  }

  const char *path = NULL;
  for (size_t i = first; (path = cli_value(cli, "data", i)); ++i) {
    TRY(add_data(cli, builder, path));
  }
  for (size_t i = 0; (path = cli_value(cli, "named", i)); ++i) {
    TRY(add_named(cli, builder, path));
  }
  return WDS_OK;
}

wds_status cli_load_data(Cli *cli)
{
  const char *const first = cli_value(cli, "data", 0);
  const bool from_snapshot = first && snapshot_path(first);
  wds_graph_builder *builder = NULL;
  if (from_snapshot) {
    TRY(open_snapshot(cli, first, &cli->graph));
    if (!cli_value(cli, "data", 1) && !cli_has(cli, "named")) {
      return WDS_OK;
    }
    TRY(wds_graph_builder_new_from(cli->ctx, cli->graph, &builder));
    wds_graph_free(cli->graph);
    cli->graph = NULL;
  } else {
    TRY(wds_graph_builder_new(cli->ctx, &builder));
  }

  wds_status status = add_files(cli, builder, from_snapshot);
  status = status ? status : wds_graph_builder_finish(cli->ctx, builder, &cli->graph);
  wds_graph_builder_free(builder);
  return status;
}
