"""Where the specs, vectors and schemas are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent.parent

SPEC = _DATA / "spec"
VECTORS = _DATA / "vectors"
SCHEMAS = PACKAGE / "schemas"


def is_ours(vectors: Path) -> bool:
    return vectors.resolve() == VECTORS.resolve()
