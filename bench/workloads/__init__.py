"""The data and queries of the benchmarks."""
