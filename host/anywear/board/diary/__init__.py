"""Turns a board's diary on, and collects it."""
