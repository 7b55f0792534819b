// What the tests of forests and widths share: writing queries, and running them on random data.

#ifndef WD_TESTS_FOREST_QUERIES_H
#define WD_TESTS_FOREST_QUERIES_H

#include "support/texts.h"

#include <wdsparql/forest.h>
#include <wdsparql/graph.h>

/// Returns one of the items of an array.
#define PICK(state, array) ((array)[test_random(state, COUNT_OF(array))])

/// Parses `HEAD { PATTERN }`, which starts on line 2 and in which `:` is `<e:>`.
wds_query *query_of(const char *head, const char *pattern);

/// Returns the forest of `SELECT * { PATTERN }`, or NULL if that is not well designed.
wds_forest *forest_of(const char *pattern);

/// Returns the t-graph of some triples, with nothing distinguished.
wds_tgraph *tgraph_of(const char *triples);

/// Fails unless a t-graph is written as `expected`: "?x <e:p> ?y . " for each triple.
void assert_triples(const wds_tgraph *tgraph, const char *expected);

/// Returns a graph of some of the triples over :a, :b and :c with the predicates :p and :q.
wds_graph *random_graph(uint64_t *state);

/// Returns whether two queries give the same rows as many times each, whatever their column order.
bool same_bag(const wds_query *a, const wds_query *b, const wds_graph *graph);

#endif
