/// @file core.h
/// Cores of generalised t-graphs.
///
/// The core of (S, X) is its least subgraph that it has a homomorphism to. It is unique but for the
/// names of its free variables. Finding it is NP-hard: a call that meets a limit fails with that
/// limit's status, and never gives a larger t-graph as the core.

#ifndef WDSPARQL_CORE_H
#define WDSPARQL_CORE_H

#include <wdsparql/tgraph.h>

#ifdef __cplusplus
extern "C" {
#endif

/// Finds the core, whose triples are some of those of `tgraph`, in their order.
///
/// `retraction` may be NULL. Otherwise it is set to a homomorphism from `tgraph` to the core that
/// leaves the core's variables as they are.
WDS_API WDS_MUST_USE wds_status wds_core_find(wds_context *context, const wds_tgraph *tgraph,
                                              wds_tgraph **core, wds_mapping **retraction);

/// Sets `is_core` to whether `tgraph` has no homomorphism to a proper subgraph.
///
/// `folding` may be NULL. Otherwise it is set to such a homomorphism, or to NULL for a core.
WDS_API WDS_MUST_USE wds_status wds_core_test(wds_context *context, const wds_tgraph *tgraph,
                                              bool *is_core, wds_mapping **folding);

/// Sets `equivalent` to whether each t-graph has a homomorphism to the other, so that they have one
/// core. They must distinguish the same variables. wds_homomorphism_find() gives the witnesses.
WDS_API WDS_MUST_USE wds_status wds_core_equivalent(wds_context *context, const wds_tgraph *a,
                                                    const wds_tgraph *b, bool *equivalent);

/// Bounds ctw(S, X), the treewidth of the core.
///
/// The bounds meet unless a limit stops the call. They hold even then.
WDS_API WDS_MUST_USE wds_status wds_core_treewidth(wds_context *context, const wds_tgraph *tgraph,
                                                   uint32_t *lower, uint32_t *upper);

#ifdef __cplusplus
}
#endif

#endif
