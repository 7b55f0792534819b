// Putting texts together, and making graphs and queries of them.

#ifndef WD_TESTS_TEXTS_H
#define WD_TESTS_TEXTS_H

#include "base/vec.h"
#include "support/support.h"

#include <wdsparql/graph.h>
#include <wdsparql/query.h>

/// Appends formatted text to a Buffer.
#define ADD(text, ...) ASSERT_OK(wd_buffer_printf(test_ctx, text, __VA_ARGS__))

/// Appends `part` a number of times.
void repeat(Buffer *text, const char *part, size_t count);

/// Returns the text of a buffer, with a NUL after it.
const char *text_of(Buffer *text);

/// Loads `text` under the name "data", with no base.
wds_status load_text(wds_context *ctx, wds_graph_builder *builder, wds_syntax syntax, Str text);

/// Fails unless `text` loads.
wds_graph *graph_from_text(wds_syntax syntax, Str text);

/// Fails unless `text` parses.
wds_query *query_from_text(Str text);

#endif
