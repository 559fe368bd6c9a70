"""Programs that run on the bench board. Each has a `main` that returns plain data."""
