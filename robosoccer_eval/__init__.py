"""Evaluation: lock-step matches, tournaments, scenarios and benchmarks."""
