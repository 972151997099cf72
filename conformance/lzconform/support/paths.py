"""Where the specs, vectors and schemas are: inside the package when installed, beside it in a checkout."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent.parent

SPEC = _DATA / "spec"
VECTORS = _DATA / "vectors"
SCHEMAS = PACKAGE / "schemas"


def real(path: Path) -> Path:
    """`Path.resolve` raises RuntimeError on a loop of links."""
    return Path(os.path.realpath(path))


def is_ours(vectors: Path) -> bool:
    return real(vectors) == real(VECTORS)
