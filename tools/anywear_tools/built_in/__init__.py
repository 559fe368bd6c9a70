"""Builds and scores the built-in models. See docs/model-card.md."""
