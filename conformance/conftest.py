"""Makes `pytest conformance` a front end to the engine that `lzconform run` uses."""

import pytest

HOLDS_THE_SUITE = True
"""Tells the plugin not to add its own copy of the tests."""


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    pluginmanager.import_plugin("lzconform.pytest_plugin")
