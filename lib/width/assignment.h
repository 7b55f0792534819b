// The inside of a children assignment.

#ifndef WD_WIDTH_ASSIGNMENT_H
#define WD_WIDTH_ASSIGNMENT_H

#include "forest/forest.h"

#include <wdsparql/width.h>

struct wds_assignment {
  const wds_subtree *subtree;
  U32Vec children; ///< Rising
  bool valid;
};

/// Appends (S_Δ, vars(T)) for Δ = `children`, in the forest's atoms.
wds_status wd_add_assigned_atoms(wds_context *ctx, AtomTripleVec *out, const wds_subtree *subtree,
                                 const uint32_t *children, size_t count);

#endif
