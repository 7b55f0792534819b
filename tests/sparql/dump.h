// A query's algebra as an S-expression, which is the same for queries that differ only in layout.

#ifndef WD_TESTS_SPARQL_DUMP_H
#define WD_TESTS_SPARQL_DUMP_H

#include "sparql/algebra.h"

/// Appends the algebra and a NUL. Hidden variables, blank nodes and the variables of subqueries
/// are numbered as they come, and an aggregate stands where its result does.
wds_status dump_query(wds_context *ctx, Buffer *out, const wds_query *query);

/// Writes a query and parses that. Fails with WDS_BAD_ARGUMENT if the algebra is not the same.
wds_status check_round_trip(wds_context *ctx, const wds_query *query);

#endif
