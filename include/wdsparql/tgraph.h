/// @file tgraph.h
/// Generalised t-graphs, their Gaifman graphs, and homomorphisms.
///
/// A homomorphism from (S, X) gives each variable of S a term so that every triple of S becomes a
/// triple of the target. Into a t-graph, it leaves the variables of X as they are. Into data, which
/// is the default graph of a `wds_graph`, it agrees with a given mapping whose variables are
/// exactly X. Finding one is NP-complete: a search that meets a limit fails with that limit's
/// status, and never says that there is none.

#ifndef WDSPARQL_TGRAPH_H
#define WDSPARQL_TGRAPH_H

#include <wdsparql/graph.h>
#include <wdsparql/mapping.h>
#include <wdsparql/treewidth.h>

#ifdef __cplusplus
extern "C" {
#endif

/// An immutable pair (S, X): a set of triple patterns, and its distinguished variables.
///
/// The other variables are called free. Any place may hold any term. A blank node is a constant,
/// which stands for the data's node of that label.
typedef struct wds_tgraph wds_tgraph;

/// A t-graph in the making.
typedef struct wds_tgraph_builder wds_tgraph_builder;

/// A cursor over the homomorphisms from a t-graph. It serves one thread at a time.
typedef struct wds_homomorphisms wds_homomorphisms;

/// Makes an empty builder.
WDS_API WDS_MUST_USE wds_status wds_tgraph_builder_new(wds_context *context,
                                                       wds_tgraph_builder **builder);

/// Frees a builder.
WDS_API void wds_tgraph_builder_free(wds_tgraph_builder *builder);

/// Adds a triple pattern, unless it is there already.
WDS_API WDS_MUST_USE wds_status wds_tgraph_builder_add(wds_context *context,
                                                       wds_tgraph_builder *builder,
                                                       const wds_term *subject,
                                                       const wds_term *predicate,
                                                       const wds_term *object);

/// Adds the triple patterns of `tgraph`, but distinguishes none of its variables.
WDS_API WDS_MUST_USE wds_status wds_tgraph_builder_add_tgraph(wds_context *context,
                                                              wds_tgraph_builder *builder,
                                                              const wds_tgraph *tgraph);

/// Puts the variable `name` in X. Some triple must hold it by the time the t-graph is finished.
WDS_API WDS_MUST_USE wds_status wds_tgraph_builder_distinguish(wds_context *context,
                                                               wds_tgraph_builder *builder,
                                                               const char *name, size_t length);

/// Makes a t-graph of what was added so far. The builder keeps it all, and can go on.
WDS_API WDS_MUST_USE wds_status wds_tgraph_builder_finish(wds_context *context,
                                                          const wds_tgraph_builder *builder,
                                                          wds_tgraph **tgraph);

/// Frees a t-graph.
WDS_API void wds_tgraph_free(wds_tgraph *tgraph);

/// Returns the number of triple patterns, which are in the order in which they were added.
WDS_API uint32_t wds_tgraph_triple_count(const wds_tgraph *tgraph);

/// Returns the subject (`place` 0), predicate (1) or object (2) of a triple pattern, or NULL.
WDS_API const wds_term *wds_tgraph_term(const wds_tgraph *tgraph, uint32_t triple, uint32_t place);

/// Returns the number of variables, free and distinguished.
WDS_API uint32_t wds_tgraph_variable_count(const wds_tgraph *tgraph);

/// Returns the number of free variables. They are numbered first, and those of X follow.
WDS_API uint32_t wds_tgraph_free_variable_count(const wds_tgraph *tgraph);

/// Returns the variable with the number `index`, or NULL if there is none.
WDS_API const wds_term *wds_tgraph_variable(const wds_tgraph *tgraph, uint32_t index);

/// Makes the Gaifman graph: vertex i is free variable i, and those that share a triple are joined.
WDS_API WDS_MUST_USE wds_status wds_tgraph_gaifman(wds_context *context, const wds_tgraph *tgraph,
                                                   wds_ugraph **gaifman);

/// Bounds tw(S, X): the treewidth of the Gaifman graph, but at least 1.
///
/// The bounds meet unless a limit stops the call. They hold even then.
WDS_API WDS_MUST_USE wds_status wds_tgraph_treewidth(wds_context *context, const wds_tgraph *tgraph,
                                                     uint32_t *lower, uint32_t *upper);

/// Finds a homomorphism (S, X) → (S′, X), or sets `homomorphism` to NULL if there is none.
///
/// The two t-graphs must distinguish the same variables.
WDS_API WDS_MUST_USE wds_status wds_homomorphism_find(wds_context *context,
                                                      const wds_tgraph *source,
                                                      const wds_tgraph *target,
                                                      wds_mapping **homomorphism);

/// Finds a homomorphism (S, X) →^μ G, or sets `homomorphism` to NULL if there is none.
///
/// `mapping` is μ. It may be NULL if X is empty.
WDS_API WDS_MUST_USE wds_status wds_homomorphism_find_in_graph(wds_context *context,
                                                               const wds_tgraph *source,
                                                               const wds_graph *graph,
                                                               const wds_mapping *mapping,
                                                               wds_mapping **homomorphism);

/// Sets `valid` to whether `homomorphism` is one from `source` to `target`. It does not search.
WDS_API WDS_MUST_USE wds_status wds_homomorphism_verify(wds_context *context,
                                                        const wds_tgraph *source,
                                                        const wds_tgraph *target,
                                                        const wds_mapping *homomorphism,
                                                        bool *valid);

/// Sets `valid` to whether `homomorphism` is one from `source` into `graph` that agrees with
/// `mapping`, which may be NULL if X is empty. It does not search.
WDS_API WDS_MUST_USE wds_status wds_homomorphism_verify_in_graph(
    wds_context *context, const wds_tgraph *source, const wds_graph *graph,
    const wds_mapping *mapping, const wds_mapping *homomorphism, bool *valid);

/// Starts to list all that wds_homomorphism_find() may find. It keeps both t-graphs alive.
WDS_API WDS_MUST_USE wds_status wds_homomorphisms_new(wds_context *context,
                                                      const wds_tgraph *source,
                                                      const wds_tgraph *target,
                                                      wds_homomorphisms **homomorphisms);

/// Starts to list all that wds_homomorphism_find_in_graph() may find. It keeps `source` and `graph`
/// alive, and does not need `mapping` again.
WDS_API WDS_MUST_USE wds_status wds_homomorphisms_new_in_graph(wds_context *context,
                                                               const wds_tgraph *source,
                                                               const wds_graph *graph,
                                                               const wds_mapping *mapping,
                                                               wds_homomorphisms **homomorphisms);

/// Frees a cursor.
WDS_API void wds_homomorphisms_free(wds_homomorphisms *homomorphisms);

/// Lends the next homomorphism until the next step, or sets `homomorphism` to NULL after the last.
///
/// Each comes once. After a step that failed, the cursor starts again from the first.
WDS_API WDS_MUST_USE wds_status wds_homomorphisms_step(wds_context *context,
                                                       wds_homomorphisms *homomorphisms,
                                                       const wds_mapping **homomorphism);

#ifdef __cplusplus
}
#endif

#endif
