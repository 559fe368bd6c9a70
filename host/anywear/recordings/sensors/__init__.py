"""From a file's numbers to the project's units, on one clock."""
