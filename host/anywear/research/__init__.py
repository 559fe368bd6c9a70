"""The papers' methods, comparisons between them, and placement from a camera."""
