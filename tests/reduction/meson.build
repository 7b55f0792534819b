reduction_graphs = files('../treewidth/graphs.c', 'graphs.c')
suites += {
  'grid_minor': files('test_minor.c') + reduction_graphs,
  'reduction': files('test_reduction.c') + reduction_graphs,
}
scripts += {'reduce_command': files('test_reduce_command.py')}
