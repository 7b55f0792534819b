// Running queries written as text on data written as Turtle or TriG. Both may use the prefix ":".

#ifndef WD_TESTS_EXEC_FIXTURE_H
#define WD_TESTS_EXEC_FIXTURE_H

#include "support/texts.h"

#include <wdsparql/statement.h>

wds_graph *load(const char *data);

/// Prepares a query, and may fail.
wds_status try_prepare(wds_context *ctx, const char *query, const wds_graph *graph,
                       wds_statement **statement);

wds_statement *prepare(const char *query, const wds_graph *graph);

/// Binds a variable to a term as the query would write it, or to none.
void bind(wds_statement *statement, const char *name, const char *term);

/// Runs a statement to its end, and appends its rows as in "a b|a -|", with ":" dropped.
wds_status read_rows(wds_context *ctx, wds_statement *statement, Buffer *rows);

/// Fails unless a statement gives these rows, in this order.
void assert_rows(wds_statement *statement, const char *expected);

/// Runs a query and returns the number of its rows. Sets `work`, unless NULL, to the steps taken.
uint64_t count_rows(const char *query, const wds_graph *graph, uint64_t *work);

/// Fails unless the explanation of a statement holds `part`.
void assert_explains(wds_statement *statement, const char *part);

#endif
