"""Builds the built-in model, and scores it on data sets that it never trained on."""
