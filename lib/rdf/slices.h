// Sharing a range of numbers among threads.

#ifndef WD_RDF_SLICES_H
#define WD_RDF_SLICES_H

#include "base/context.h"

typedef wds_status (*SliceTask)(wds_context *ctx, uint32_t begin, uint32_t end, void *payload);

/// Runs `task` on slices that together hold the numbers below `end`, at most one a thread.
///
/// `work` is about how many steps all take, so that a small job starts no thread.
wds_status wd_slices(wds_context *ctx, uint32_t end, size_t work, SliceTask task, void *payload);

/// Turns `count` sizes, the first of which is at `sizes[1]`, into running totals.
wds_status wd_running_totals(wds_context *ctx, uint32_t *sizes, uint32_t count);

#endif
