"""Measures the figures of docs/performance.md, docs/native.md and docs/choosing.md."""
