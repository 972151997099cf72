"""Turns cases into golden files. Only `lzconform generate` imports it."""

from collections.abc import Iterator
from importlib import import_module

from lzconform.generator.observed import observed_cases
from lzconform.vectors.case import Case


def cases_for(format_name: str) -> Iterator[Case]:
    yield from import_module(f"lzconform.formats.{format_name}.cases").cases()
    yield from observed_cases(format_name)
