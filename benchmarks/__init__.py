"""Speed, memory and quality against peers. docs/benchmarks.md holds the current figures."""
