// The dictionary: canonical term texts, numbered densely from 1.

#ifndef WD_RDF_DICT_H
#define WD_RDF_DICT_H

#include "base/set.h"

typedef uint32_t Id;

enum {
  UNBOUND = 0,       ///< The id of no term
  DICT_PADDING = 64, ///< Readable bytes after the last text, so that copies may overshoot
};

/// Flat and free of pointers, so that a snapshot can map it.
typedef struct {
  Id end;                  ///< One more than the last id
  const char *text;        ///< All texts, end to end
  const uint64_t *offsets; ///< Id i has the bytes from offsets[i] to offsets[i + 1]; id 0 has none
} Dict;

static inline Str wd_dict_text(const Dict *dict, Id id)
{
  return (Str){dict->text + dict->offsets[id], (size_t)(dict->offsets[id + 1] - dict->offsets[id])};
}

/// Returns the id of a term, or UNBOUND.
Id wd_dict_find(const Dict *dict, Str text);

/// A graph's dictionary, and after it the terms that a query brings or computes.
typedef struct {
  const Dict *dict;
  StrSet extra;
} Lexicon;

/// Returns the text of an id. It stays where it is as the lexicon grows.
static inline Str wd_lexicon_text(const Lexicon *lexicon, Id id)
{
  return id < lexicon->dict->end ? wd_dict_text(lexicon->dict, id)
                                 : lexicon->extra.strings.at[id - lexicon->dict->end];
}

/// Sets `id` to that of a term, which is added if it is new.
wds_status wd_lexicon_add(wds_context *ctx, Lexicon *lexicon, Str text, Id *id);

void wd_lexicon_free(Lexicon *lexicon);

#endif
