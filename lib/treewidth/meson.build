lib_sources += files(
  'contraction.c',
  'decomposition.c',
  'greedy.c',
  'minor.c',
  'pace_read.c',
  'pace_write.c',
  'search.c',
  'sieve.c',
  'solve.c',
  'split.c',
  'ugraph.c',
  'verify.c',
)
