"""Speed, memory and size, each beside a peer in the same run. `python3 run.py benchmarks` runs them."""
