// What the planner needs of cores.

#ifndef WD_CORE_KEEP_H
#define WD_CORE_KEEP_H

#include "base/context.h"

/// Sets `keep[i]` for the triples of a retract: the core, unless `budget` steps of `ctx->work` are
/// used up first, which is no failure. Atoms below `free_count` are variables that may be folded.
wds_status wd_core_keep(wds_context *ctx, const uint32_t (*triples)[3], size_t count,
                        uint32_t free_count, uint64_t budget, bool *keep);

#endif
