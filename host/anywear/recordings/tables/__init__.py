"""From text to columns of numbers, and what each column holds."""
