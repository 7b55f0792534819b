wdsparql_exe = ''
