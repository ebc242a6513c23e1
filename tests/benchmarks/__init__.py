"""Benchmarks. Each prints ratios within its own run; see docs/speed.md."""
