"""All that the suite needs for spec/huffman.md."""
