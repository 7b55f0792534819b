suites += {
  'grid_minor': files('graphs.c', 'test_minor.c'),
  'reduction': files('graphs.c', 'test_reduction.c'),
}
scripts += {'reduce_command': files('test_reduce_command.py')}
