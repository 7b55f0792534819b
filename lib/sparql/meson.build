lib_sources += files('builtin.c', 'walk.c')
