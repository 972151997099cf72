"""All that the suite needs for spec/lzpw.md."""
