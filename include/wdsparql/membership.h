/// @file membership.h
/// Whether one mapping is an answer of a pattern forest, and why.
///
/// By Lemma 1, a tree gives μ if some subtree has exactly the variables of μ, μ puts its triples in
/// the data, and μ extends to none of its children. Theorem 1 replaces that last test by the game
/// with dw + 1 pebbles, which takes polynomial time. The data is the default graph.

#ifndef WDSPARQL_MEMBERSHIP_H
#define WDSPARQL_MEMBERSHIP_H

#include <wdsparql/forest.h>

#ifdef __cplusplus
extern "C" {
#endif

/// A forest and data, ready for many checks. It serves one thread at a time.
typedef struct wds_checker wds_checker;

/// The outcome of one check, with what was found of each tree. It is immutable.
typedef struct wds_verdict wds_verdict;

/// How a checker tests the children of a subtree.
typedef enum {
  /// Search, and pebbles where search stalls. It is always right, as quick as search on easy cases,
  /// and polynomial for a bounded dw.
  WDS_METHOD_AUTO = 0,
  /// Search alone. It is always right, and every rejection comes with real extensions.
  WDS_METHOD_SEARCH = 1,
  /// Theorem 1's algorithm. It is right with more pebbles than dw, and with any if it accepts.
  WDS_METHOD_PEBBLE = 2,
} wds_method;

/// What a check found of one tree.
typedef enum {
  WDS_FINDING_NONE = 0,              ///< Another tree accepted first, or there is no such tree
  WDS_FINDING_ACCEPTS = 1,           ///< The mapping is an answer of this tree
  WDS_FINDING_UNMAPPED_VARIABLE = 2, ///< A variable of the root has no term
  WDS_FINDING_EXTRA_VARIABLE = 3,    ///< A mapped variable is in no subtree that is wholly mapped
  WDS_FINDING_MISSING_TRIPLE = 4,    ///< The mapping takes a triple of its subtree out of the data
  WDS_FINDING_EXTENSION = 5,         ///< The mapping extends to a child
  WDS_FINDING_DUPLICATOR_WINS = 6,   ///< Duplicator wins on a child, which may have no extension
} wds_finding;

/// Makes a checker with `WDS_METHOD_AUTO`, in linear time. It keeps `forest` and `graph` alive.
WDS_API WDS_MUST_USE wds_status wds_checker_new(wds_context *context, const wds_forest *forest,
                                                const wds_graph *graph, wds_checker **checker);

/// Frees a checker.
WDS_API void wds_checker_free(wds_checker *checker);

/// Sets the method of later checks.
///
/// For `WDS_METHOD_PEBBLE`, `pebbles` is at least 2, or zero for dw + 1. For others it is zero.
WDS_API WDS_MUST_USE wds_status wds_checker_set_method(wds_context *context, wds_checker *checker,
                                                       wds_method method, uint32_t pebbles);

/// Finds dw, which is NP-hard in the forest alone, so that no check has to.
///
/// Without this call, checks find out as much of dw as they need, and the checker remembers it.
WDS_API WDS_MUST_USE wds_status wds_checker_prepare(wds_context *context, wds_checker *checker);

/// Decides whether exactly `mapping` is an answer. One that meets a limit gives no verdict.
WDS_API WDS_MUST_USE wds_status wds_checker_check(wds_context *context, wds_checker *checker,
                                                  const wds_mapping *mapping,
                                                  wds_verdict **verdict);

/// Frees a verdict.
WDS_API void wds_verdict_free(wds_verdict *verdict);

/// Returns whether the mapping was accepted.
WDS_API bool wds_verdict_is_member(const wds_verdict *verdict);

/// Returns whether the verdict is proven. Only a rejection with a given number of pebbles is not,
/// when it rests on a game that they may have been too few for.
WDS_API bool wds_verdict_is_certain(const wds_verdict *verdict);

/// Returns the most pebbles in a game that the verdict rests on, or zero if it rests on none.
///
/// With `WDS_METHOD_PEBBLE` it is the number that the algorithm had.
WDS_API uint32_t wds_verdict_pebble_count(const wds_verdict *verdict);

/// Returns the subtree that accepts the mapping, or NULL if none does.
WDS_API const wds_subtree *wds_verdict_subtree(const wds_verdict *verdict);

/// Returns what was found of a tree. After a rejection, every tree has a finding.
WDS_API wds_finding wds_verdict_finding(const wds_verdict *verdict, uint32_t tree);

/// Returns the node of a finding: the child, the one with the missing triple, or else the root.
///
/// Without a finding it returns `WDS_NO_NODE`.
WDS_API uint32_t wds_verdict_node(const wds_verdict *verdict, uint32_t tree);

/// Returns the name of the unmapped or extra variable, or NULL for another finding.
WDS_API const char *wds_verdict_variable(const wds_verdict *verdict, uint32_t tree, size_t *length);

/// Returns the subject (`place` 0), predicate (1) or object (2) of the missing triple as the forest
/// has it, with its variables, or NULL for another finding.
WDS_API const wds_term *wds_verdict_triple_term(const wds_verdict *verdict, uint32_t tree,
                                                uint32_t place);

/// Returns the terms that an extension gives the child's own variables, or NULL for another
/// finding.
WDS_API const wds_mapping *wds_verdict_extension(const wds_verdict *verdict, uint32_t tree);

#ifdef __cplusplus
}
#endif

#endif
