# A sanitizer's runtime must be in the program itself, and these programs have none.
if get_option('b_sanitize') == 'none' and get_option('default_library') != 'static'
  foreach name : ['luajit', 'rustc']
    tool = find_program(name, required: false)
    if tool.found()
      test(
        'ffi_' + name,
        python,
        args: [files('test_ffi.py'), tool.full_path(), meson.project_build_root() / 'lib'],
        depends: wdsparql_exe,
        env: test_env,
        suite: 'examples',
        timeout: 120,
      )
    endif
  endforeach
endif
