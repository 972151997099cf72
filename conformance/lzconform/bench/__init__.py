"""Size, speed and memory of implementations, side by side (docs/runner.md)."""
