"""One run: the selection, the engine, verdicts and known failures."""
