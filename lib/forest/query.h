// What the users of forests need of a query, short of its algebra.

#ifndef WD_FOREST_QUERY_H
#define WD_FOREST_QUERY_H

#include "base/context.h"

#include <wdsparql/forest.h>

/// Returns the name of the input that a query was read from, which may be empty.
Str wd_query_name(const wds_query *query);

/// Makes the forest of the skeleton of a query that is well designed.
wds_status wd_skeleton_forest(wds_context *ctx, const wds_query *query, wds_forest **forest);

#endif
