"""From time stamps to seconds that rise."""
