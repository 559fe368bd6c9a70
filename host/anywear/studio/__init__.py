"""`anywear studio`: one local page over the library that the commands use. See docs/studio.md."""
