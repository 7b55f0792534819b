/// @file width.h
/// What a query can cost: its widths, the steps that define them, its analysis and minimisation.
///
/// Every width is at least 1, and domination ≤ branch ≤ local ≤ node. The first three bound the
/// cost of checking one answer, and ignore the roots. The last bounds the cost of listing answers.

#ifndef WDSPARQL_WIDTH_H
#define WDSPARQL_WIDTH_H

#include <wdsparql/forest.h>

#ifdef __cplusplus
extern "C" {
#endif

/// A children assignment Δ for a subtree T: a child of T^sp(i) for some trees i in the support of
/// T. It is immutable.
typedef struct wds_assignment wds_assignment;

/// GtG(T), as the valid children assignments for a subtree. It is immutable.
typedef struct wds_gtg wds_gtg;

/// A query's design and, if it is well designed, its forest and widths. It is immutable.
typedef struct wds_analysis wds_analysis;

/// A measure of a forest.
typedef enum {
  WDS_WIDTH_DOMINATION = 1, ///< dw: the least k for which every GtG(T) is k-dominated
  WDS_WIDTH_BRANCH = 2,     ///< bw: the largest ctw of a child together with its ancestors
  WDS_WIDTH_LOCAL = 3,      ///< The largest ctw of a child, with its parent's variables fixed
  WDS_WIDTH_NODE = 4,       ///< The largest tw of a node or root, with its parent's variables fixed
} wds_width;

/// Finds a width of a forest.
///
/// The bounds meet unless a limit stops the call. They hold even then.
WDS_API WDS_MUST_USE wds_status wds_forest_width(wds_context *context, const wds_forest *forest,
                                                 wds_width width, uint32_t *lower, uint32_t *upper);

/// As wds_forest_width(), for one tree taken alone. Its domination width is its branch treewidth.
WDS_API WDS_MUST_USE wds_status wds_forest_tree_width(wds_context *context,
                                                      const wds_forest *forest, uint32_t tree,
                                                      wds_width width, uint32_t *lower,
                                                      uint32_t *upper);

/// Bounds a width from above in polynomial time, by heuristics on each node as it is written.
WDS_API WDS_MUST_USE wds_status wds_forest_width_bound(wds_context *context,
                                                       const wds_forest *forest, wds_width width,
                                                       uint32_t *upper);

/// Sets `within` to whether a width is at most `k`, which can be much quicker than finding it.
WDS_API WDS_MUST_USE wds_status wds_forest_width_at_most(wds_context *context,
                                                         const wds_forest *forest, wds_width width,
                                                         uint32_t k, bool *within);

/// Finds Lemma 3's witness that dw ≥ `k`, or sets `witness` to NULL if there is none.
///
/// It is a valid Δ with ctw(S_Δ) ≥ `k` such that S_Δ has a homomorphism to each member of GtG(T)
/// that has one to it. For `k` = 1 there is none just when every GtG(T) is empty.
WDS_API WDS_MUST_USE wds_status wds_forest_witness(wds_context *context, const wds_forest *forest,
                                                   uint32_t k, wds_assignment **witness);

/// Makes T^sp(`tree`), the subtree of that tree with the variables of `subtree`, or sets `match` to
/// NULL if the tree is not in the support.
WDS_API WDS_MUST_USE wds_status wds_subtree_support(wds_context *context,
                                                    const wds_subtree *subtree, uint32_t tree,
                                                    wds_subtree **match);

/// Makes the assignment of `children`: one or more nodes, each of a different tree i in the support
/// and a child of T^sp(i).
WDS_API WDS_MUST_USE wds_status wds_assignment_new(wds_context *context, const wds_subtree *subtree,
                                                   const uint32_t *children, uint32_t count,
                                                   wds_assignment **assignment);

/// Frees an assignment.
WDS_API void wds_assignment_free(wds_assignment *assignment);

/// Returns the subtree T.
WDS_API const wds_subtree *wds_assignment_subtree(const wds_assignment *assignment);

/// Returns the number of children that are assigned.
WDS_API uint32_t wds_assignment_child_count(const wds_assignment *assignment);

/// Returns an assigned child, in rising order, or `WDS_NO_NODE`.
WDS_API uint32_t wds_assignment_child(const wds_assignment *assignment, uint32_t index);

/// Returns whether Δ is valid: S_Δ holds pat(T^sp(i)) for no tree i that Δ leaves out.
WDS_API bool wds_assignment_is_valid(const wds_assignment *assignment);

/// Makes (S_Δ, vars(T)). A child's own variables keep their names, but for a suffix on a clash.
WDS_API WDS_MUST_USE wds_status wds_assignment_tgraph(wds_context *context,
                                                      const wds_assignment *assignment,
                                                      wds_tgraph **tgraph);

/// Lists the valid children assignments, which can be exponentially many in the trees.
WDS_API WDS_MUST_USE wds_status wds_gtg_new(wds_context *context, const wds_subtree *subtree,
                                            wds_gtg **gtg);

/// Frees a list of assignments.
WDS_API void wds_gtg_free(wds_gtg *gtg);

/// Returns the number of valid assignments.
WDS_API uint32_t wds_gtg_assignment_count(const wds_gtg *gtg);

/// Returns a valid assignment, or NULL if there is no such assignment.
WDS_API const wds_assignment *wds_gtg_assignment(const wds_gtg *gtg, uint32_t index);

/// Sets `dominated` to whether each S_Δ has a homomorphism from one whose ctw is at most `k`.
WDS_API WDS_MUST_USE wds_status wds_gtg_dominated(wds_context *context, const wds_gtg *gtg,
                                                  uint32_t k, bool *dominated);

/// Analyses any query.
///
/// If the time or memory limit stops the measuring of widths, that is no failure: their bounds stay
/// apart. Without a time limit, the search among subtrees ends after a fixed amount of work.
WDS_API WDS_MUST_USE wds_status wds_analysis_new(wds_context *context, const wds_query *query,
                                                 wds_analysis **analysis);

/// Frees an analysis.
WDS_API void wds_analysis_free(wds_analysis *analysis);

/// Returns the verdict, the violations and the features.
WDS_API const wds_design *wds_analysis_design(const wds_analysis *analysis);

/// Returns the forest of the query's skeleton, or NULL unless it is well designed.
WDS_API const wds_forest *wds_analysis_forest(const wds_analysis *analysis);

/// Returns a lower bound on a width, or zero if there is no forest.
WDS_API uint32_t wds_analysis_lower_bound(const wds_analysis *analysis, wds_width width);

/// Returns an upper bound on a width, or zero if there is no forest.
WDS_API uint32_t wds_analysis_upper_bound(const wds_analysis *analysis, wds_width width);

/// Returns whether there is a forest, and the bounds meet on every width of it and of its trees.
WDS_API bool wds_analysis_is_exact(const wds_analysis *analysis);

/// Returns the limit that stopped the measuring, or `WDS_OK` if none did.
WDS_API wds_status wds_analysis_status(const wds_analysis *analysis);

/// Writes the verdict, the warnings, the widths, and the forest with the nodes that set them.
WDS_API WDS_MUST_USE wds_status wds_analysis_draw(wds_context *context,
                                                  const wds_analysis *analysis, wds_drawing drawing,
                                                  wds_output *output);

/// Makes a query with the same columns and the same rows, as many times each, and less in it.
///
/// It drops repeated triples, and leaf OPTIONALs that bind nothing new. Under DISTINCT or ASK it
/// also folds nodes onto their cores, and drops OPTIONALs that bind nothing that is used.
WDS_API WDS_MUST_USE wds_status wds_query_minimize(wds_context *context, const wds_query *query,
                                                   wds_query **minimized);

#ifdef __cplusplus
}
#endif

#endif
