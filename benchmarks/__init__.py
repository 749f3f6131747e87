"""`python -m benchmarks`: throughput and latencies on generated records."""
