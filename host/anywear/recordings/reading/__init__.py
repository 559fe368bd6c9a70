"""Puts the other stages together: from a path to recordings."""
