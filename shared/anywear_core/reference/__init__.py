"""The default chain in plain floating point: what the integer kernels approximate.

Tests hold the kernels to these formulas, and `make bench` runs them as its baseline. They work in
SI units, run on MicroPython too, and are never flashed.
"""
