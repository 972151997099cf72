"""All that the suite needs for spec/lzd.md."""
