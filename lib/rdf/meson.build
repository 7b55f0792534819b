lib_sources += files(
  'iri.c',
)
