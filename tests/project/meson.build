scripts += {'docs': files('test_docs.py'), 'modules': files('test_modules.py')}
suites += {'whole': files('test_whole.c')}

examples = meson.project_source_root() / 'docs' / 'examples'
foreach file : run_command(list_files, examples, '*.c', check: true).stdout().split()
  name = 'example_' + fs.stem(file)
  program = executable(name, examples / file, dependencies: [wdsparql_dep, dependency('threads')])
  test(name, python, args: [files('run_example.py'), program, examples / file], suite: 'examples')
endforeach
