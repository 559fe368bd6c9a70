"""The published placement-invariant methods, as named parts. See docs/methods.md."""
