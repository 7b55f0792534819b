// Sorting that is stable and can be stopped. After a failure the items are unspecified.

#ifndef WD_BASE_SORT_H
#define WD_BASE_SORT_H

#include "base/vec.h"

typedef int (*Compare)(const void *a, const void *b, void *payload);

/// Merge sort: O(n log n) comparisons.
wds_status wd_sort(wds_context *ctx, void *items, size_t count, size_t size, Compare compare,
                   void *payload);

/// Sorts numbers and drops repeats. Radix sort: O(n).
wds_status wd_sort_unique(wds_context *ctx, U32Vec *numbers);

#endif
