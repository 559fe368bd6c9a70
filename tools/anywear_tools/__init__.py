"""What only developers run: benchmarks, and the recipes behind figures and models."""
