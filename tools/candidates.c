#include "candidates.h"

#include <inttypes.h>
#include <string.h>

/// Bytes of a line to show on each side of a fault.
enum {
  CONTEXT = 100
};

static bool starts_character(char byte)
{
  return ((unsigned char)byte & 0xC0U) != 0x80U;
}

static wds_status fail_at(Cli *cli, const Candidates *c, const char *at, const char *message)
{
  uint64_t column = 1;
  for (const char *byte = c->line; byte < at; ++byte) {
    column += starts_character(*byte);
  }

  const char *first = at - c->line > CONTEXT ? at - CONTEXT : c->line;
  const char *last = c->line_end - at > CONTEXT ? at + CONTEXT : c->line_end;
  while (first < at && !starts_character(*first)) {
    ++first;
  }
  while (last < c->line_end && !starts_character(*last)) {
    --last;
  }

  char excerpt[2 * CONTEXT + 1] = "";
  memcpy(excerpt, first, (size_t)(last - first));
  size_t length = 0;
  const char *const name = wds_input_name(c->input, &length);
  cli_note(cli, "%.*s:%" PRIu64 ":%" PRIu64 ": %s", (int)length, name, c->line_number, column,
           message);
  cli_print_excerpt(cli, excerpt, (size_t)(at - first));
  cli->reported = true;
  return WDS_BAD_SYNTAX;
}

/// Moves to the next line, which ends in LF, CR, both or the end of the text.
static void next_line(Candidates *c)
{
  const char *at = c->line = c->next;
  while (at < c->end && *at != '\n' && *at != '\r') {
    ++at;
  }
  c->line_end = at;
  at += at < c->end && *at == '\r';
  at += at < c->end && *at == '\n';
  c->next = at;
  ++c->line_number;
}

static size_t cell_length(const Candidates *c, const char *cell)
{
  const char *const tab = memchr(cell, '\t', (size_t)(c->line_end - cell));
  return (size_t)((tab ? tab : c->line_end) - cell);
}

static bool is_malformed(wds_status status)
{
  return status == WDS_BAD_SYNTAX || status == WDS_BAD_ARGUMENT;
}

static wds_status add_column(Cli *cli, Candidates *c, const char *cell, size_t length)
{
  const size_t mark = length && (*cell == '?' || *cell == '$');
  if (wds_mapping_get(c->columns, cell + mark, length - mark)) {
    return fail_at(cli, c, cell, "the header has this variable twice");
  }

  wds_term *variable = NULL;
  wds_status status = wds_term_new_variable(cli->ctx, cell + mark, length - mark, &variable);
  if (is_malformed(status)) {
    return fail_at(cli, c, cell,
                   "expected a variable: a TSV result starts with a line of them, between tabs, as "
                   "'wdsparql query --format tsv' writes it");
  }
  status =
      status ? status : wds_mapping_set(cli->ctx, c->columns, cell + mark, length - mark, variable);
  wds_term_free(variable);
  return status;
}

wds_status candidates_open(Cli *cli, Candidates *candidates, const char *path)
{
  Candidates *const c = candidates;
  size_t length = 0;
  TRY(wds_mapping_new(cli->ctx, &c->columns));
  TRY(cli_open(cli, path, &c->input));
  TRY(wds_input_read_text(cli->ctx, c->input, &c->next, &length));
  c->end = c->next + length;
  next_line(c);
  if (!length) {
    return fail_at(cli, c, c->line, "this is empty, but a TSV result starts with its variables");
  }

  // A result with no variables has an empty header.
  for (const char *cell = c->line; c->line < c->line_end; cell += length + 1) {
    length = cell_length(c, cell);
    TRY(add_column(cli, c, cell, length));
    if (cell + length == c->line_end) {
      break;
    }
  }
  return WDS_OK;
}

static wds_status read_cell(Cli *cli, const Candidates *c, uint32_t column, const char *cell,
                            size_t length)
{
  wds_term *term = NULL;
  wds_status status = wds_term_parse(cli->ctx, cell, length, &term);
  if (is_malformed(status)) {
    return fail_at(cli, c, cell, wds_context_error_message(cli->ctx, NULL));
  }

  if (!status && wds_term_type(term) == WDS_TERM_VARIABLE) {
    status = fail_at(cli, c, cell, "expected a term, not a variable");
  } else if (!status) {
    const char *const name = wds_mapping_name(c->columns, column, &length);
    status = wds_mapping_set(cli->ctx, cli->mapping, name, length, term);
  }
  wds_term_free(term);
  return status;
}

static wds_status read_row(Cli *cli, const Candidates *c)
{
  const uint32_t count = wds_mapping_variable_count(c->columns);
  const char *at = c->line;
  wds_mapping_clear(cli->mapping);
  for (uint32_t column = 0; column < count; ++column) {
    if (column && at == c->line_end) {
      return fail_at(
          cli, c, at,
          "this row has fewer cells than the header; an unbound variable still needs its tab");
    }
    at += column > 0;
    const size_t length = cell_length(c, at);
    TRY(length ? read_cell(cli, c, column, at, length) : WDS_OK);
    at += length;
  }
  return at == c->line_end ? WDS_OK
                           : fail_at(cli, c, at, "this row has more cells than the header");
}

wds_status candidates_read(Cli *cli, Candidates *candidates, bool *found)
{
  // Under fewer than two columns, a blank line is a row that binds nothing.
  *found = false;
  while (!*found && candidates->next < candidates->end) {
    next_line(candidates);
    *found = candidates->line < candidates->line_end ||
             wds_mapping_variable_count(candidates->columns) < 2;
  }
  return *found ? read_row(cli, candidates) : WDS_OK;
}

void candidates_close(Candidates *candidates)
{
  wds_mapping_free(candidates->columns);
  wds_input_free(candidates->input);
}
