"""All that is specific to the theme, Material for MkDocs: its settings, its style sheet and its hooks."""
