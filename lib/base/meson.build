lib_sources += files(
  'arena.c',
  'context.c',
  'error.c',
  'memory.c',
  'parallel.c',
  'set.c',
  'sort.c',
  'utf8.c',
  'vec.c',
  'version.c',
)
