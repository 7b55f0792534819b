oracle_sources = files(
  'generate.c',
  'paper.c',
  'reference.c',
  'reference_path.c',
  'reference_select.c',
  'trial.c',
)

suites += {'oracle': oracle_sources + files('../sparql/dump.c', 'test_oracle.c')}

# For against_oxigraph.py
executable('print_trials', 'print_trials.c', oracle_sources, dependencies: internal_dep)
