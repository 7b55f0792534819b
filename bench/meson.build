executable('worker', 'worker.c', dependencies: wdsparql_dep)
