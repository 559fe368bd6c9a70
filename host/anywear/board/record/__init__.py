"""Recording from a board into a data folder."""
