// Reading the rows of a TSV result as mappings.

#ifndef WD_TOOLS_CANDIDATES_H
#define WD_TOOLS_CANDIDATES_H

#include "cli.h"

/// All zero is closed.
typedef struct {
  wds_input *input;
  const char *end;  ///< Of the text
  const char *next; ///< The start of the next line
  const char *line; ///< The current one
  const char *line_end;
  uint64_t line_number;
  wds_mapping *columns; ///< Maps each variable of the header to itself
} Candidates;

/// Opens a file, or standard input for "-", and reads its header. Close it even after a failure.
wds_status candidates_open(Cli *cli, Candidates *candidates, const char *path);

/// Reads the next row into `cli->mapping`, and sets `found` to whether there was one.
wds_status candidates_read(Cli *cli, Candidates *candidates, bool *found);

void candidates_close(Candidates *candidates);

#endif
