#include "rdf/iri.h"

/// The parts of a reference, each with its delimiter, so that a missing one is empty.
typedef struct {
  Str scheme;    ///< "http:"
  Str authority; ///< "//example.org"
  Str path;
  Str query;    ///< "?q"
  Str fragment; ///< "#f"
} Parts;

static Str take(Str *rest, size_t length)
{
  const Str taken = {rest->at, length};
  *rest = wd_str_slice(*rest, length, rest->n);
  return taken;
}

/// Returns the offset of the first of `stops` at or after `from`, or the length of `text`.
static size_t find_any(Str text, size_t from, const char *stops)
{
  size_t end = text.n;
  for (; *stops && from < end; ++stops) {
    const char *const found = memchr(text.at + from, *stops, end - from);
    end = found ? (size_t)(found - text.at) : end;
  }
  return end;
}

static Parts split(Str iri)
{
  if (!iri.n) {
    return (Parts){STR(""), STR(""), STR(""), STR(""), STR("")};
  }

  Parts parts;
  parts.scheme = take(&iri, wd_iri_is_absolute(iri) ? find_any(iri, 0, ":") + 1 : 0);
  parts.authority = take(&iri, wd_str_starts_with(iri, STR("//")) ? find_any(iri, 2, "/?#") : 0);
  parts.path = take(&iri, find_any(iri, 0, "?#"));
  parts.query = take(&iri, find_any(iri, 0, "#"));
  parts.fragment = iri;
  return parts;
}

/// Removes "." and ".." in place from the path that `out` ends with (RFC 3986, section 5.2.4).
static void remove_dot_segments(Buffer *out, size_t start)
{
  Str rest = {out->at + start, out->n - start};
  out->n = start;
  while (rest.n) {
    const Str segment = take(&rest, find_any(rest, 1, "/"));
    const bool up = wd_str_equal(segment, STR("/.."));
    if (up || wd_str_equal(segment, STR("/."))) {
      while (up && out->n > start && out->at[--out->n] != '/') {
      }
      rest = rest.n ? rest : STR("/");
    } else if (wd_str_equal(segment, STR(".")) || wd_str_equal(segment, STR(".."))) {
      take(&rest, rest.n ? 1 : 0);
    } else {
      memmove(out->at + out->n, segment.at, segment.n);
      out->n += segment.n;
    }
  }
}

/// Returns what goes before a relative path (RFC 3986, section 5.2.3).
static Str folder_of(const Parts *base)
{
  Str path = base->path;
  while (path.n && path.at[path.n - 1] != '/') {
    --path.n;
  }
  return base->authority.n && !path.n ? STR("/") : path;
}

wds_status wd_iri_resolve(wds_context *ctx, Buffer *out, Str base, Str reference)
{
  // RDF compares IRIs as strings, so one that is absolute stays as it was written.
  if (wd_iri_is_absolute(reference)) {
    return wd_buffer_add(ctx, out, reference);
  }

  const Parts from = split(base);
  Parts to = split(reference);
  TRY(wd_buffer_add(ctx, out, from.scheme));
  TRY(wd_buffer_add(ctx, out, to.authority.n ? to.authority : from.authority));

  if (to.path.n) {
    const size_t start = out->n;
    TRY(wd_buffer_add(ctx, out, to.path.at[0] == '/' ? STR("") : folder_of(&from)));
    TRY(wd_buffer_add(ctx, out, to.path));
    remove_dot_segments(out, start);
  } else if (!to.authority.n) {
    TRY(wd_buffer_add(ctx, out, from.path));
    to.query = to.query.n ? to.query : from.query;
  }

  TRY(wd_buffer_add(ctx, out, to.query));
  return wd_buffer_add(ctx, out, to.fragment);
}

const char *wd_well_known_namespace(Str prefix)
{
  static const struct {
    const char *prefix;
    const char *iri;
  } known[] = {
      {"bd", "http://www.bigdata.com/rdf#"},
      {"dbo", "http://dbpedia.org/ontology/"},
      {"dbp", "http://dbpedia.org/property/"},
      {"dbr", "http://dbpedia.org/resource/"},
      {"dc", "http://purl.org/dc/elements/1.1/"},
      {"dcat", "http://www.w3.org/ns/dcat#"},
      {"dct", "http://purl.org/dc/terms/"},
      {"dcterms", "http://purl.org/dc/terms/"},
      {"doap", "http://usefulinc.com/ns/doap#"},
      {"foaf", "http://xmlns.com/foaf/0.1/"},
      {"geo", "http://www.opengis.net/ont/geosparql#"},
      {"org", "http://www.w3.org/ns/org#"},
      {"owl", "http://www.w3.org/2002/07/owl#"},
      {"prov", "http://www.w3.org/ns/prov#"},
      {"qb", "http://purl.org/linked-data/cube#"},
      {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
      {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
      {"schema", "http://schema.org/"},
      {"sh", "http://www.w3.org/ns/shacl#"},
      {"skos", "http://www.w3.org/2004/02/skos/core#"},
      {"vcard", "http://www.w3.org/2006/vcard/ns#"},
      {"void", "http://rdfs.org/ns/void#"},
      {"wd", "http://www.wikidata.org/entity/"},
      {"wdt", "http://www.wikidata.org/prop/direct/"},
      {"wikibase", "http://wikiba.se/ontology#"},
      {"xsd", "http://www.w3.org/2001/XMLSchema#"},
  };

  for (size_t i = 0; i < COUNT_OF(known); ++i) {
    if (wd_str_equal(prefix, wd_str(known[i].prefix))) {
      return known[i].iri;
    }
  }
  return NULL;
}
