"""Emulated boards and benchmarks."""
