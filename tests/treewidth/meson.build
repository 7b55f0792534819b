suites += {
  'treewidth': files('graphs.c', 'test_treewidth.c'),
  'ugraph': files('graphs.c', 'test_ugraph.c'),
}
scripts += {'treewidth_command': files('test_command.py')}
