/// @file mapping.h
/// Partial functions from variables to terms.

#ifndef WDSPARQL_MAPPING_H
#define WDSPARQL_MAPPING_H

#include <wdsparql/term.h>

#ifdef __cplusplus
extern "C" {
#endif

/// Variable names, without their `?`, each with a term, in the order in which they were first set.
///
/// Threads may share a mapping while none changes it. What it lends lasts until it is changed.
typedef struct wds_mapping wds_mapping;

/// Makes an empty mapping.
WDS_API WDS_MUST_USE wds_status wds_mapping_new(wds_context *context, wds_mapping **mapping);

/// Copies a mapping, such as one that was lent.
WDS_API WDS_MUST_USE wds_status wds_mapping_copy(wds_context *context, const wds_mapping *mapping,
                                                 wds_mapping **copy);

/// Frees a mapping.
WDS_API void wds_mapping_free(wds_mapping *mapping);

/// Maps the variable `name` to a copy of `term`, in place of any term that it had.
///
/// The term may be a variable, as in a homomorphism between t-graphs. No data matches one.
WDS_API WDS_MUST_USE wds_status wds_mapping_set(wds_context *context, wds_mapping *mapping,
                                                const char *name, size_t length,
                                                const wds_term *term);

/// Removes every variable.
WDS_API void wds_mapping_clear(wds_mapping *mapping);

/// Returns the number of variables that have a term.
WDS_API uint32_t wds_mapping_variable_count(const wds_mapping *mapping);

/// Returns the term of the variable `name`, or NULL if it has none.
WDS_API const wds_term *wds_mapping_get(const wds_mapping *mapping, const char *name,
                                        size_t length);

/// Returns the name of the variable at `index`, or NULL if there is none.
WDS_API const char *wds_mapping_name(const wds_mapping *mapping, uint32_t index, size_t *length);

/// Returns the term of the variable at `index`, or NULL if there is none.
WDS_API const wds_term *wds_mapping_term(const wds_mapping *mapping, uint32_t index);

#ifdef __cplusplus
}
#endif

#endif
