executable('worker', 'worker.c', dependencies: wdsparql_dep)
executable('analysis', 'analysis.c', dependencies: wdsparql_dep)
executable('toolbox', 'toolbox.c', dependencies: wdsparql_dep)
executable('cancel', 'cancel.c', dependencies: wdsparql_dep)
