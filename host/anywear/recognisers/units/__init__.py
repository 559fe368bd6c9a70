"""Several units on one wearer, and one unit that may be worn anywhere. See docs/methods.md."""
