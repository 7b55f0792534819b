command_sources = files(
)

wdsparql_exe = executable(
  'wdsparql',
  files(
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
