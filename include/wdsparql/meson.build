install_subdir('.', install_dir: get_option('includedir') / 'wdsparql', exclude_files: 'meson.build')
