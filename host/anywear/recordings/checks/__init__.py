"""Whether a recording is a signal at all, and whether a folder is what it seems."""
