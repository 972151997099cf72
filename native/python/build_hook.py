"""Hatchling's hook that compiles the native engine into a wheel, or into the checkout for an editable install.

If that fails the wheel is pure Python. LZSPEC_NATIVE=0 asks for such a wheel, and LZSPEC_NATIVE=1 forbids it.
"""

import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilder, WheelBuilderConfig
from setuptools import Distribution, Extension
from setuptools.command.build_ext import build_ext


class BuildBinding(build_ext):
    def build_extension(self, ext: Extension) -> None:
        if self.compiler.compiler_type == "msvc":
            ext.extra_compile_args = ["/std:c11"]
        else:  # Python's own flags come first, and -fwrapv among them slows loops.
            ext.extra_compile_args = ["-std=c11", "-O3", "-g0", "-fno-wrapv", "-fvisibility=hidden"]
        super().build_extension(ext)


def compile_binding(folder: str) -> Path:
    """Build from the project's root, which is the working folder, and return the module's file."""
    if sys.implementation.name != "cpython":
        raise RuntimeError("the stable ABI is CPython's")
    sources = ["native/python/binding.c", *sorted(map(str, Path("native/src").glob("*.c")))]
    command = BuildBinding(Distribution({"ext_modules": [Extension("_binding", sources, py_limited_api=True)]}))
    command.build_lib = command.build_temp = folder
    command.ensure_finalized()
    command.run()
    return Path(command.get_ext_fullpath("_binding"))


class NativeHook(BuildHookInterface[WheelBuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = TemporaryDirectory()
        built = self.try_to_compile()
        if version == "editable":
            package = Path(self.root, "reference/lzspec/fast")
            for old in *package.glob("*.so"), *package.glob("*.pyd"):
                old.unlink()  # Never written over, since a running program may have it loaded.
            if built:
                shutil.copy(built, package)
        elif built:
            platform = WheelBuilder(self.root).get_best_matching_tag().rpartition("-")[2]
            build_data.update(pure_python=False, tag=f"cp311-abi3-{platform}")
            build_data["force_include"][str(built)] = f"lzspec/fast/{built.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def try_to_compile(self) -> Path | None:
        wanted = os.environ.get("LZSPEC_NATIVE")
        if wanted == "0":
            return None
        try:
            return compile_binding(self.scratch.name)
        except Exception as error:  # A missing or broken compiler shows in many ways.
            if wanted == "1":
                raise
            self.app.display_warning(f"lzspec is built without its native engine: {error}")
            return None
