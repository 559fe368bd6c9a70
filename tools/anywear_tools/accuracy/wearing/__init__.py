"""The figures of docs/wearing.md: place, posture, steps and repetitions."""
