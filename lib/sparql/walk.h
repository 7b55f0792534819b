// Finding the variables of expressions and patterns, in time linear in their size.

#ifndef WD_SPARQL_WALK_H
#define WD_SPARQL_WALK_H

#include "sparql/algebra.h"

/// Hears of one mention of a variable. A failure ends the walk.
typedef wds_status (*VariableVisitor)(wds_context *ctx, void *payload, Atom variable);

/// Visits every mention, in scope or not: those in filters, EXISTS and MINUS too. Of a subquery it
/// visits the projection, at the subquery's offset, since the rest cannot be named from outside.
wds_status wd_pattern_visit(wds_context *ctx, const Pattern *pattern, VariableVisitor visit,
                            void *payload);

/// Visits every mention, and the pattern of an EXISTS as wd_pattern_visit() does.
wds_status wd_expr_visit(wds_context *ctx, const Expr *expr, VariableVisitor visit, void *payload);

/// Visits the mentions that put a variable in scope (section 18.2.1), hidden ones included.
wds_status wd_pattern_visit_scope(wds_context *ctx, const Pattern *pattern, VariableVisitor visit,
                                  void *payload);

/// A visitor that appends to the U32Vec `payload`. wd_sort_unique() then makes that a set.
wds_status wd_collect_variable(wds_context *ctx, void *payload, Atom variable);

#endif
