"""What a user asks of one run, in the same terms for `lzconform run` and for pytest."""

import shlex
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from lzconform.adapters import name_implementation
from lzconform.adapters.profile import Profile
from lzconform.run.verdicts import Check
from lzconform.support.paths import VECTORS
from lzconform.vectors import Direction, Vector


@dataclass(frozen=True)
class Settings:
    impl: str | None = None
    encode: str | None = None
    decode: str | None = None
    formats: tuple[str, ...] = ()
    level: str = "strict"
    only: tuple[str, ...] = ()
    direction: Direction | None = None
    vectors: Path = VECTORS
    timeout: float | None = None
    jobs: int | None = None
    known_failures: Path | None = None
    write_known_failures: Path | None = None
    reports: dict[str, Path] = field(default_factory=dict)
    """Where to write each kind of report."""

    def profile(self) -> Profile:
        return name_implementation(self.impl, self.encode, self.decode, self.formats)

    def select(self, vectors: list[Vector]) -> list[Check]:
        checks = [Check(vector, direction) for vector in vectors for direction in vector.directions]
        return [
            check
            for check in checks
            if (not self.formats or check.vector.format in self.formats)
            and self.direction in (None, check.direction)
            and (self.level != "core" or check.level == "core")
            and (not self.only or any(matches(check, pattern) for pattern in self.only))
        ]

    def command_for(self, check: Check) -> str:
        """The command that runs just this check again."""
        options = {
            "--impl": self.impl,
            "--format": check.vector.format if self.encode or self.decode else None,
            "--encode": self.encode,
            "--decode": self.decode,
            "--level": self.level if self.level == "canonical" else None,
            "--vectors": self.vectors if self.vectors != VECTORS else None,
            "--timeout": self.timeout,
            "--only": check.id,
        }
        words = [str(word) for option, value in options.items() if value for word in (option, value)]
        return shlex.join(["lzconform", "run", *words])


def matches(check: Check, pattern: str) -> bool:
    return fnmatchcase(check.vector.id, pattern) or fnmatchcase(check.id, pattern)
