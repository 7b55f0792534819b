// What the result writers need of a statement, beyond its public calls.

#ifndef WD_EXEC_STATEMENT_H
#define WD_EXEC_STATEMENT_H

#include "rdf/dict.h"

#include <wdsparql/statement.h>

/// Returns the texts of the ids in a statement's batches. Those of its `dict` are padded.
const Lexicon *wd_statement_lexicon(const wds_statement *statement);

#endif
