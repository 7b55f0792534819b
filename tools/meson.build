command_sources = files(
  'command_index.c',
  'command_query.c',
)

wdsparql_exe = executable(
  'wdsparql',
  files(
    'data.c',
    'help.c',
    'input.c',
    'main.c',
    'messages.c',
    'options.c',
    'output.c',
    'signals.c',
    'text.c',
    'values.c',
  ),
  command_sources,
  c_args: '-D_XOPEN_SOURCE=700',
  dependencies: wdsparql_dep,
  install: true,
)
