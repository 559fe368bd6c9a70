"""The serial port: finding it, the raw REPL, and the firmware's messages."""
