/// @file forest.h
/// Well-designed patterns, and the pattern forests that stand for them.
///
/// Only triples, groups, OPTIONAL and UNION make a forest. Of any other query there is a
/// *skeleton*: paths, BIND, VALUES and the variable of GRAPH become stand-in triples, the bodies of
/// subqueries, GRAPH and SERVICE are joined in, and FILTER, EXISTS and MINUS are left out.

#ifndef WDSPARQL_FOREST_H
#define WDSPARQL_FOREST_H

#include <wdsparql/query.h>
#include <wdsparql/tgraph.h>

#ifdef __cplusplus
extern "C" {
#endif

/// The number of no node: the parent of a root.
#define WDS_NO_NODE 0xFFFFFFFFU

/// How a query is designed, and why. It is immutable.
typedef struct wds_design wds_design;

/// An immutable list of well-designed pattern trees, each in NR normal form.
///
/// Nodes are numbered from 0 through the whole forest: tree by tree, each before its descendants.
typedef struct wds_forest wds_forest;

/// A forest in the making.
typedef struct wds_forest_builder wds_forest_builder;

/// The root of one tree and some more of its nodes, each with its parent. It is immutable.
typedef struct wds_subtree wds_subtree;

/// Whether a query is well designed, once UNION is lifted to its top.
typedef enum {
  WDS_DESIGN_WELL = 1,    ///< Well designed
  WDS_DESIGN_WEAK = 2,    ///< Only weakly well designed, after Kaminski and Kostylev
  WDS_DESIGN_NEITHER = 3, ///< Not even weakly well designed
  WDS_DESIGN_UNKNOWN = 4, ///< Lifting UNION would pass `WDS_LIMIT_TREES`
} wds_design_kind;

/// A way in which a query is not well designed. The first two leave it weakly well designed.
typedef enum {
  WDS_VIOLATION_LATER_OPTIONAL = 1, ///< A variable new in an OPTIONAL is in a later one
  WDS_VIOLATION_TOP_FILTER = 2,     ///< It is read by a FILTER, BIND or MINUS in no OPTIONAL
  WDS_VIOLATION_INNER_FILTER = 3,   ///< It is read by one inside an OPTIONAL
  WDS_VIOLATION_JOIN = 4,           ///< It is in a pattern that is joined with that OPTIONAL
  WDS_VIOLATION_SKIPPED_LEVEL = 5,  ///< It is further out, but not just before that OPTIONAL
  WDS_VIOLATION_UNION = 6,          ///< A UNION is inside an OPTIONAL, and cannot be lifted
} wds_violation_kind;

/// What a query may use that Theorem 1 does not cover. Each is one bit.
typedef enum {
  WDS_USES_PROJECTION = 1,            ///< A SELECT that leaves a variable out
  WDS_USES_BLANK_NODE = 2,            ///< A blank node in a pattern
  WDS_USES_FILTER = 4,                ///< FILTER
  WDS_USES_EXISTS = 8,                ///< EXISTS or NOT EXISTS
  WDS_USES_MINUS = 16,                ///< MINUS
  WDS_USES_BIND = 32,                 ///< BIND, or an expression in SELECT
  WDS_USES_VALUES = 64,               ///< VALUES
  WDS_USES_PATH = 128,                ///< A property path
  WDS_USES_SUBQUERY = 256,            ///< A subquery
  WDS_USES_GRAPH = 512,               ///< GRAPH
  WDS_USES_SERVICE = 1024,            ///< SERVICE
  WDS_USES_AGGREGATE = 2048,          ///< GROUP BY, HAVING or an aggregate
  WDS_USES_SLICE = 4096,              ///< LIMIT or OFFSET
  WDS_USES_DATASET = 8192,            ///< FROM or FROM NAMED
  WDS_USES_ASK = 16384,               ///< ASK
  WDS_USES_CONSTRUCT = 32768,         ///< CONSTRUCT
  WDS_USES_DESCRIBE = 65536,          ///< DESCRIBE
  WDS_USES_UNION_IN_OPTIONAL = 131072 ///< A UNION inside an OPTIONAL
} wds_query_feature;

/// How to draw a forest or an analysis.
typedef enum {
  WDS_DRAWING_TEXT = 1, ///< An indented tree for people, which may change between versions
  WDS_DRAWING_JSON = 2, ///< One line of JSON
  WDS_DRAWING_DOT = 3,  ///< A graph for Graphviz
} wds_drawing;

/// Returns a static name such as "FILTER", or NULL unless `feature` is exactly one feature.
WDS_API const char *wds_query_feature_name(wds_query_feature feature);

/// Judges a query, in time linear in its size for a given depth of nesting.
WDS_API WDS_MUST_USE wds_status wds_design_new(wds_context *context, const wds_query *query,
                                               wds_design **design);

/// Frees a design.
WDS_API void wds_design_free(wds_design *design);

/// Returns the verdict.
WDS_API wds_design_kind wds_design_type(const wds_design *design);

/// Returns the sum of the `wds_query_feature` values that the query uses.
WDS_API uint32_t wds_design_features(const wds_design *design);

/// Returns the number of violations, which are in the order of their second places.
WDS_API uint32_t wds_design_violation_count(const wds_design *design);

/// Returns what a violation is, or zero if there is no such violation.
WDS_API wds_violation_kind wds_design_violation_type(const wds_design *design, uint32_t index);

/// Returns the offending variable, without a `?`, or NULL for a UNION or for no such violation.
WDS_API const char *wds_design_violation_variable(const wds_design *design, uint32_t index,
                                                  size_t *length);

/// Returns the line of a violation's `place`, from 1, or zero if there is none.
///
/// Place 0 is where the variable is new in an OPTIONAL, and place 1 is its offending use. For a
/// UNION they are the OPTIONAL and the UNION.
WDS_API uint64_t wds_design_violation_line(const wds_design *design, uint32_t index,
                                           uint32_t place);

/// Returns the column of a violation's `place`, in characters from 1, or zero if there is none.
WDS_API uint64_t wds_design_violation_column(const wds_design *design, uint32_t index,
                                             uint32_t place);

/// Returns a warning in plain words, which also ends in a NUL, or NULL for no such violation.
WDS_API const char *wds_design_violation_message(const wds_design *design, uint32_t index,
                                                 size_t *length);

/// Makes the forest that has exactly the answers of a query, one tree for each UNION branch.
///
/// This succeeds just when Theorem 1 covers the query. If not, the error says why and where:
/// `WDS_NOT_WELL_DESIGNED`, `WDS_UNSUPPORTED` for a `wds_query_feature`, or `WDS_SIZE_LIMIT` for
/// `WDS_LIMIT_TREES`.
WDS_API WDS_MUST_USE wds_status wds_forest_new_query(wds_context *context, const wds_query *query,
                                                     wds_forest **forest);

/// Makes the forest of a query's skeleton. It fails as wds_forest_new_query(), but for features.
WDS_API WDS_MUST_USE wds_status wds_forest_new_skeleton(wds_context *context,
                                                        const wds_query *query,
                                                        wds_forest **forest);

/// Adds the triples of a query whose pattern is one basic graph pattern, whatever it projects.
///
/// Blank nodes become variables. Any other pattern gives `WDS_UNSUPPORTED`, and adds nothing.
WDS_API WDS_MUST_USE wds_status wds_tgraph_builder_add_query(wds_context *context,
                                                             wds_tgraph_builder *builder,
                                                             const wds_query *query);

/// Makes an empty builder.
WDS_API WDS_MUST_USE wds_status wds_forest_builder_new(wds_context *context,
                                                       wds_forest_builder **builder);

/// Frees a builder.
WDS_API void wds_forest_builder_free(wds_forest_builder *builder);

/// Adds a node with the triples of `pattern` under `parent`, or as a new root for `WDS_NO_NODE`.
///
/// `node` is set to its number in the builder, which counts from 0 in the order of adding. SPARQL
/// must be able to write the triples: no blank nodes, and no literal as a predicate.
WDS_API WDS_MUST_USE wds_status wds_forest_builder_add(wds_context *context,
                                                       wds_forest_builder *builder, uint32_t parent,
                                                       const wds_tgraph *pattern, uint32_t *node);

/// Adds all the nodes of `forest` in their order, as new trees.
WDS_API WDS_MUST_USE wds_status wds_forest_builder_add_forest(wds_context *context,
                                                              wds_forest_builder *builder,
                                                              const wds_forest *forest);

/// Makes a forest of what was added so far, in NR normal form. The builder can go on.
///
/// It gives `WDS_NOT_WELL_DESIGNED` if the nodes of a tree that hold some variable are not
/// connected, and `WDS_BAD_ARGUMENT` if there is no node.
WDS_API WDS_MUST_USE wds_status wds_forest_builder_finish(wds_context *context,
                                                          const wds_forest_builder *builder,
                                                          wds_forest **forest);

/// Frees a forest.
WDS_API void wds_forest_free(wds_forest *forest);

/// Returns the number of trees, which is at least 1.
WDS_API uint32_t wds_forest_tree_count(const wds_forest *forest);

/// Returns the root of a tree, or `WDS_NO_NODE` if there is no such tree.
WDS_API uint32_t wds_forest_root(const wds_forest *forest, uint32_t tree);

/// Returns the number of nodes in all trees.
WDS_API uint32_t wds_forest_node_count(const wds_forest *forest);

/// Returns the tree that holds a node, or zero if there is no such node.
WDS_API uint32_t wds_forest_node_tree(const wds_forest *forest, uint32_t node);

/// Returns the parent of a node, or `WDS_NO_NODE`.
WDS_API uint32_t wds_forest_parent(const wds_forest *forest, uint32_t node);

/// Returns the first child of a node, or `WDS_NO_NODE`.
WDS_API uint32_t wds_forest_first_child(const wds_forest *forest, uint32_t node);

/// Returns the next child of a node's parent, or `WDS_NO_NODE`.
WDS_API uint32_t wds_forest_next_sibling(const wds_forest *forest, uint32_t node);

/// Makes pat(n), with the variables that the node shares with its parent distinguished.
WDS_API WDS_MUST_USE wds_status wds_forest_node_tgraph(wds_context *context,
                                                       const wds_forest *forest, uint32_t node,
                                                       wds_tgraph **tgraph);

/// Makes a `SELECT *` query with the answers of a forest, to run or to write as SPARQL.
WDS_API WDS_MUST_USE wds_status wds_query_new_forest(wds_context *context, const wds_forest *forest,
                                                     wds_query **query);

/// Draws a forest.
WDS_API WDS_MUST_USE wds_status wds_forest_draw(wds_context *context, const wds_forest *forest,
                                                wds_drawing drawing, wds_output *output);

/// Makes the least subtree that holds `nodes`: one or more, all of one tree.
WDS_API WDS_MUST_USE wds_status wds_subtree_new(wds_context *context, const wds_forest *forest,
                                                const uint32_t *nodes, uint32_t count,
                                                wds_subtree **subtree);

/// Makes the subtree that follows `subtree`, or sets `next` to NULL after the last.
///
/// From that of node 0 alone, this visits each subtree of each tree once.
WDS_API WDS_MUST_USE wds_status wds_subtree_next(wds_context *context, const wds_subtree *subtree,
                                                 wds_subtree **next);

/// Frees a subtree.
WDS_API void wds_subtree_free(wds_subtree *subtree);

/// Returns the number of nodes in a subtree.
WDS_API uint32_t wds_subtree_node_count(const wds_subtree *subtree);

/// Returns a node of a subtree, in rising order from its root, or `WDS_NO_NODE`.
WDS_API uint32_t wds_subtree_node(const wds_subtree *subtree, uint32_t index);

/// Returns the number of children: the nodes outside a subtree whose parents are in it.
WDS_API uint32_t wds_subtree_child_count(const wds_subtree *subtree);

/// Returns a child of a subtree, in rising order, or `WDS_NO_NODE`.
WDS_API uint32_t wds_subtree_child(const wds_subtree *subtree, uint32_t index);

/// Makes (pat(T), vars(T)): all the triples of a subtree, with every variable distinguished.
WDS_API WDS_MUST_USE wds_status wds_subtree_tgraph(wds_context *context, const wds_subtree *subtree,
                                                   wds_tgraph **tgraph);

#ifdef __cplusplus
}
#endif

#endif
