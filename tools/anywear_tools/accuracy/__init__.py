"""`make accuracy`: the figures of docs/accuracy.md."""
