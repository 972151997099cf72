"""Draws streams, layouts and trees as HTML. The playground runs this in the browser, so it imports no mkdocs."""
