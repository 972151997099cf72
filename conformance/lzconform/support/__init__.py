"""What every layer stands on: errors, paths, text and signals."""
