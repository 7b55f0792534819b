lib_sources += files('assignment.c', 'domination.c', 'gtg.c', 'neutral.c', 'support.c', 'table.c', 'width.c')
