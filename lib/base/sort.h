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

/// Returns the first position in rising `numbers` that holds at least `number`, or `n`.
///
/// Branch-free, O(log n).
static inline size_t wd_lower_bound(const uint32_t *numbers, size_t n, uint32_t number)
{
  size_t low = 0;
  for (; n > 1; n -= n / 2) {
    low = numbers[low + n / 2 - 1] < number ? low + n / 2 : low;
  }
  return low + (n && numbers[low] < number);
}

#endif
