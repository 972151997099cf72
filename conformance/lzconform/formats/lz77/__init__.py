"""All that the suite needs for spec/lz77.md."""
