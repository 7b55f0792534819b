/// @file reduction.h
/// The reduction from CLIQUE, which makes data that is provably hard for a wide query.
///
/// To encode the search for a clique of `k` ≥ 2 vertices, a pattern needs a minor: the grid of `k`
/// rows and k(k − 1)/2 columns. A *minor map* is an array that gives each vertex of a graph its
/// cell, `column * k + row` from zero, or `WDS_NO_CELL`. Each cell's vertices must be connected,
/// and an edge must join those of any two cells that are neighbours.
///
/// Looking for a minor has three outcomes. It is found. Or there is none: the call succeeds, and
/// the context's error message says that the input is too narrow. Or the search runs out: with
/// `WDS_TIME_LIMIT`, or without a time limit after a fixed amount of work, with `WDS_SIZE_LIMIT`.

#ifndef WDSPARQL_REDUCTION_H
#define WDSPARQL_REDUCTION_H

#include <wdsparql/width.h>

#ifdef __cplusplus
extern "C" {
#endif

/// The cell of a vertex that a minor map leaves out.
#define WDS_NO_CELL 0xFFFFFFFFU

/// Looks for the grid for `k` as a minor of `graph`, and sets `found`.
///
/// `cells` has room for `count` items, one for each vertex. It gets a map onto one component.
WDS_API WDS_MUST_USE wds_status wds_grid_minor_find(wds_context *context, const wds_ugraph *graph,
                                                    uint32_t k, uint32_t *cells, uint32_t count,
                                                    bool *found);

/// Checks, with no search, that the `count` items of `cells` are a minor map of the grid for `k`.
///
/// If they are not, the call succeeds, and the context's error message names the first flaw.
WDS_API WDS_MUST_USE wds_status wds_grid_minor_verify(wds_context *context, const wds_ugraph *graph,
                                                      uint32_t k, const uint32_t *cells,
                                                      uint32_t count, bool *valid);

/// Makes Lemma 2's (B, X): `pattern` has a homomorphism to it just when `graph` has a `k`-clique.
///
/// If `cells` is NULL, a minor is looked for in the Gaifman graph of the pattern's core, and
/// `target` is set to NULL if there is none. Otherwise `pattern` must be a core, and the `count`
/// items of `cells` a minor map into its Gaifman graph.
///
/// B distinguishes the variables of X that it holds, which are all of them unless `graph` is too
/// small or too sparse for a clique. More than 100 million triples give `WDS_SIZE_LIMIT`.
WDS_API WDS_MUST_USE wds_status wds_tgraph_reduce_clique(wds_context *context,
                                                         const wds_tgraph *pattern,
                                                         const wds_ugraph *graph, uint32_t k,
                                                         const uint32_t *cells, uint32_t count,
                                                         wds_tgraph **target);

/// Makes data, and a mapping that is no answer to `forest` just when `graph` has a `k`-clique.
///
/// Both are set to NULL if the forest is too narrow. A pattern that no RDF graph can match, with a
/// literal as a subject, gives `WDS_UNSUPPORTED`.
WDS_API WDS_MUST_USE wds_status wds_forest_reduce_clique(wds_context *context,
                                                         const wds_forest *forest,
                                                         const wds_ugraph *graph, uint32_t k,
                                                         wds_graph **data, wds_mapping **mapping);

#ifdef __cplusplus
}
#endif

#endif
