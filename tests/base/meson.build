suites += {'context': files('test_context.c')}
suites += {'containers': files('test_containers.c')}
suites += {'parallel': files('test_parallel.c')}
suites += {'input': files('scratch.c', 'test_input.c')}
suites += {'output': files('scratch.c', 'test_output.c')}
