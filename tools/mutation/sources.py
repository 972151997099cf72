"""The files that are mutated, and how a process imports a changed copy without touching the disk."""

import sys
from collections.abc import Mapping, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType

import lzspec

PACKAGE = Path(lzspec.__file__).parent
SHARED = "shared"
SHARED_FILES = ("bits.py",)
GROUPS = (*lzspec.FORMATS, SHARED)


def read_sources() -> dict[str, str]:
    """The text of each file by its path in the package. Read once, so that edits during a run do not reach it."""
    paths = [PACKAGE / name for name in SHARED_FILES]
    for name in lzspec.FORMATS:
        paths += [*PACKAGE.glob(f"{name}.py"), *sorted(PACKAGE.glob(f"{name}/**/*.py"))]
    return {path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8") for path in paths}


def group_of(file: str) -> str:
    return SHARED if file in SHARED_FILES else file.partition("/")[0].removesuffix(".py")


def compile_source(file: str, text: str) -> CodeType:
    return compile(text, PACKAGE / file, "exec")


class Importer(MetaPathFinder, Loader):
    """Serves the codecs from compiled code in memory."""

    def __init__(self, compiled: Mapping[str, CodeType]) -> None:
        self.code = {
            "lzspec." + file.removesuffix(".py").removesuffix("/__init__").replace("/", "."): code
            for file, code in compiled.items()
        }

    def install(self) -> None:
        """Make the next import of each codec come from here."""
        for name in *self.code, "lzspec.framing":  # That one would go on using the old bit reader.
            sys.modules.pop(name, None)
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in self.code:
            return None
        file = Path(self.code[name].co_filename)
        folders = [str(file.parent)] if file.name == "__init__.py" else None
        return spec_from_file_location(name, file, loader=self, submodule_search_locations=folders)

    def exec_module(self, module: ModuleType) -> None:
        exec(self.code[module.__name__], vars(module))
