lib_sources += files(
  'contraction.c',
  'decomposition.c',
  'greedy.c',
  'minor.c',
  'ugraph.c',
  'verify.c',
)
