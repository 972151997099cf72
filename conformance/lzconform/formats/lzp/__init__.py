"""All that the suite needs for spec/lzp.md."""
