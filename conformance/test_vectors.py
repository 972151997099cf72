"""One test for each vector and direction. `pytest conformance --help` lists the options."""

from lzconform.cli.pytest_suite import test_vector

__all__ = ["test_vector"]
