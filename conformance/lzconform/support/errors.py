"""The error that ends a command with exit status 2."""


class SetupError(Exception):
    """The run could not be made. The message names the cause, and says nothing of conformance."""
