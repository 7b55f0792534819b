// Making the tries of an index, and its statistics.
//
// Each call puts its arrays in one `block`, which the caller frees, after a failure too.

#ifndef WD_RDF_TRIE_H
#define WD_RDF_TRIE_H

#include "rdf/store.h"

/// Makes a trie of `tuples`, which have `width` ids each, 3 or 4. They may repeat, in any order.
///
/// A counting sort by root and then a sort under each: O(n log d) if no root has over d tuples.
wds_status wd_trie_sort(wds_context *ctx, const U32Vec *tuples, size_t width, Trie *trie,
                        void **block);

/// Makes a trie of the tuples of `source` with the ids of `level` (1 to 3) moved to the front.
///
/// A stable counting sort leaves the other levels in order: O(n).
wds_status wd_trie_rotate(wds_context *ctx, const Trie *source, size_t level, Trie *trie,
                          void **block);

/// Sets the counts and the `predicates` of an index from its tries.
wds_status wd_index_survey(wds_context *ctx, Index *index, void **block);

#endif
