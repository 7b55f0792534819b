oracle_sources = files(
  'generate.c',
  'generate_pattern.c',
  'generate_select.c',
  'paper.c',
  'reference.c',
  'reference_path.c',
  'reference_select.c',
  'trial.c',
)

oracle_test = oracle_sources + files('../sparql/dump.c', 'test_oracle.c')
suites += {'oracle': oracle_test}

# The same trials on the miniature engine, whose objects take the place of the library's.
miniature = executable(
  'test_miniature',
  oracle_test,
  engine_sources,
  c_args: '-DWD_MINIATURE',
  dependencies: support_dep,
)
test('miniature', miniature, env: test_env, suite: 'unit', timeout: 600)

# For against_oxigraph.py
executable('print_trials', 'print_trials.c', oracle_sources, dependencies: internal_dep)
