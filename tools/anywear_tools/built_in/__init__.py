"""Builds the built-in model. See docs/model-card.md."""
