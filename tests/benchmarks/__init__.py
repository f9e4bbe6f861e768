"""What `make bench` runs. Each `bench_*` module has a `run(scratch)` that prints its tables."""
