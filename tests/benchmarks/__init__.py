"""Speed beside a peer in the same run: `python -m tests.benchmarks [NAME ...]`.

Each file `bench_NAME.py` has a function `run()` that yields `timing.Row`s.
"""
