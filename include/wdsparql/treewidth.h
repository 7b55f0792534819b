/// @file treewidth.h
/// Undirected graphs, tree decompositions and treewidth.
///
/// Vertices and bags are numbered from zero, though PACE files number them from one. Widths are
/// those of graph theory: 0 without edges, 1 for other forests.

#ifndef WDSPARQL_TREEWIDTH_H
#define WDSPARQL_TREEWIDTH_H

#include <wdsparql/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/// An immutable undirected graph, with no loops and no repeated edges.
typedef struct wds_ugraph wds_ugraph;

/// Gathers the vertices and edges of an undirected graph.
typedef struct wds_ugraph_builder wds_ugraph_builder;

/// An immutable tree whose nodes are bags of vertices.
typedef struct wds_decomposition wds_decomposition;

/// Makes an empty builder.
WDS_API WDS_MUST_USE wds_status wds_ugraph_builder_new(wds_context *context,
                                                       wds_ugraph_builder **builder);

/// Makes a builder that holds a copy of `graph`.
WDS_API WDS_MUST_USE wds_status wds_ugraph_builder_new_from(wds_context *context,
                                                            const wds_ugraph *graph,
                                                            wds_ugraph_builder **builder);

/// Adds `count` vertices, which take the next numbers. A graph may have 2^31 - 1.
WDS_API WDS_MUST_USE wds_status wds_ugraph_builder_add_vertices(wds_context *context,
                                                                wds_ugraph_builder *builder,
                                                                uint32_t count);

/// Joins two vertices that have been added. A loop or a repeated edge changes nothing.
WDS_API WDS_MUST_USE wds_status wds_ugraph_builder_add_edge(wds_context *context,
                                                            wds_ugraph_builder *builder, uint32_t u,
                                                            uint32_t v);

/// Makes a graph of what the builder holds, and leaves the builder as it is.
WDS_API WDS_MUST_USE wds_status wds_ugraph_builder_finish(wds_context *context,
                                                          const wds_ugraph_builder *builder,
                                                          wds_ugraph **graph);

/// Frees a builder.
WDS_API void wds_ugraph_builder_free(wds_ugraph_builder *builder);

/// Makes a graph in one call, in linear time. Loops and repeated edges are dropped.
///
/// Edge `i` joins `ends[2 * i]` and `ends[2 * i + 1]`. Without edges, `ends` may be NULL.
WDS_API WDS_MUST_USE wds_status wds_ugraph_new(wds_context *context, uint32_t vertex_count,
                                               const uint32_t *ends, uint64_t edge_count,
                                               wds_ugraph **graph);

/// Reads a PACE `.gr` file.
///
/// One that claims over 2^20 more vertices than its edges have ends gives `WDS_SIZE_LIMIT`.
WDS_API WDS_MUST_USE wds_status wds_ugraph_read(wds_context *context, wds_input *input,
                                                wds_ugraph **graph);

/// Writes a PACE `.gr` file.
WDS_API WDS_MUST_USE wds_status wds_ugraph_write(wds_context *context, const wds_ugraph *graph,
                                                 wds_output *output);

/// Returns the number of vertices.
WDS_API uint32_t wds_ugraph_vertex_count(const wds_ugraph *graph);

/// Returns the number of edges.
WDS_API uint64_t wds_ugraph_edge_count(const wds_ugraph *graph);

/// Returns the neighbours of a vertex in rising order, or NULL for no vertex, and sets `count`.
WDS_API const uint32_t *wds_ugraph_neighbours(const wds_ugraph *graph, uint32_t vertex,
                                              uint32_t *count);

/// Returns whether an edge joins `u` and `v`.
WDS_API bool wds_ugraph_has_edge(const wds_ugraph *graph, uint32_t u, uint32_t v);

/// Frees a graph.
WDS_API void wds_ugraph_free(wds_ugraph *graph);

/// Makes the decomposition that comes of eliminating each vertex once, in the given order.
WDS_API WDS_MUST_USE wds_status wds_decomposition_new(wds_context *context, const wds_ugraph *graph,
                                                      const uint32_t *order, uint32_t count,
                                                      wds_decomposition **decomposition);

/// Reads a PACE `.td` file, whose bags must form a tree. They keep their order.
WDS_API WDS_MUST_USE wds_status wds_decomposition_read(wds_context *context, wds_input *input,
                                                       wds_decomposition **decomposition);

/// Writes a PACE `.td` file.
WDS_API WDS_MUST_USE wds_status wds_decomposition_write(wds_context *context,
                                                        const wds_decomposition *decomposition,
                                                        wds_output *output);

/// Checks, with no search, that this is a tree decomposition of `graph`.
///
/// If it is not, the call succeeds, and the context's error message names the first flaw, with
/// vertices numbered as in PACE files.
WDS_API WDS_MUST_USE wds_status wds_decomposition_verify(wds_context *context,
                                                         const wds_decomposition *decomposition,
                                                         const wds_ugraph *graph, bool *valid);

/// Returns the size of the largest bag less one, or zero if no bag holds a vertex.
WDS_API uint32_t wds_decomposition_width(const wds_decomposition *decomposition);

/// Returns the number of vertices in the graph that was decomposed.
WDS_API uint32_t wds_decomposition_vertex_count(const wds_decomposition *decomposition);

/// Returns the number of bags.
WDS_API uint32_t wds_decomposition_bag_count(const wds_decomposition *decomposition);

/// Returns the vertices of a bag in rising order, or NULL for no bag, and sets `count`.
WDS_API const uint32_t *wds_decomposition_bag(const wds_decomposition *decomposition, uint32_t bag,
                                              uint32_t *count);

/// Returns the parent of a bag. Bag 0 is the root, and its own parent.
///
/// Unless the decomposition was read from a file, each parent comes before its children.
WDS_API uint32_t wds_decomposition_parent(const wds_decomposition *decomposition, uint32_t bag);

/// Frees a decomposition.
WDS_API void wds_decomposition_free(wds_decomposition *decomposition);

/// Bounds the treewidth in polynomial time. The bounds meet if it is at most 2, and often above.
///
/// Unless `decomposition` is NULL, it gets one of width `upper`.
WDS_API WDS_MUST_USE wds_status wds_treewidth_bounds(wds_context *context, const wds_ugraph *graph,
                                                     uint32_t *lower, uint32_t *upper,
                                                     wds_decomposition **decomposition);

/// Decides whether the treewidth is at most `k`.
///
/// Unless `decomposition` is NULL, it gets one of width at most `k`, or NULL if there is none.
WDS_API WDS_MUST_USE wds_status wds_treewidth_at_most(wds_context *context, const wds_ugraph *graph,
                                                      uint32_t k, bool *within,
                                                      wds_decomposition **decomposition);

/// Finds the treewidth: on success, `lower` and `upper` both equal it.
///
/// Unless `decomposition` is NULL, it gets one of width `upper`.
///
/// Unlike other calls, this one keeps its results when a limit, a lack of memory or a cancellation
/// stops it. The bounds are then the best that it proved, and the caller owns the best
/// decomposition, which is NULL only if there was no memory for any.
WDS_API WDS_MUST_USE wds_status wds_treewidth_exact(wds_context *context, const wds_ugraph *graph,
                                                    uint32_t *lower, uint32_t *upper,
                                                    wds_decomposition **decomposition);

#ifdef __cplusplus
}
#endif

#endif
