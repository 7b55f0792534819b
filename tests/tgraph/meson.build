models = files('models.c')
suites += {'homomorphism': files('test_homomorphism.c') + models}
suites += {'tgraph': files('test_tgraph.c') + models}
