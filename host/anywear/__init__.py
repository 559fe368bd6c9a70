"""Activity recognition on a MicroPython board, worn any way round."""
