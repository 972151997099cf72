"""What a user asks of one run, in the same terms for `lzconform run` and for pytest."""

from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from lzconform.adapters import name_implementation
from lzconform.adapters.profile import Profile
from lzconform.adapters.system import shell
from lzconform.run.verdicts import Check
from lzconform.support.errors import SetupError
from lzconform.support.paths import VECTORS
from lzconform.vectors import Direction, Vector
from lzspec import FORMATS


@dataclass(frozen=True)
class Selection:
    checks: list[Check]
    depth: str
    whole: list[Check]
    """All tests of these formats, directions, level and depth."""
    sweeps: list[Check]
    """Those that full depth adds to the checks, or would."""
    skipped: int


@dataclass(frozen=True)
class Settings:
    impl: str | None = None
    encode: str | None = None
    decode: str | None = None
    formats: tuple[str, ...] = ()
    level: str = "strict"
    only: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    depth: str | None = None
    direction: Direction | None = None
    vectors: Path = VECTORS
    timeout: float | None = None
    jobs: int | None = None
    save: Path | None = None
    """Where shrunk cases go."""
    fail_on_warnings: bool = False
    slowest: int = 0
    known_failures: Path | None = None
    write_known_failures: Path | None = None
    reports: dict[str, Path] = field(default_factory=dict)
    """Where to write each kind of report."""

    def profile(self) -> Profile:
        return name_implementation(self.impl, self.encode, self.decode, self.formats)

    def formats_in_reach(self) -> list[str]:
        """Those that a test of this selection can have. Loading no other keeps a rerun short."""
        starts = {pattern.partition("/")[0] for pattern in self.only}
        return [name for name in self.formats or FORMATS if name in starts or not starts or starts - set(FORMATS)]

    def select(self, everything: list[Check], default_depth: str) -> Selection:
        whole = [
            check
            for check in everything
            if (not self.formats or check.vector.format in self.formats)
            and self.direction in (None, check.direction)
            and (self.level != "core" or check.level == "core")
        ]
        named = {pattern: [check for check in whole if matches(check, pattern)] for pattern in self.only}
        only_sweeps = any(all(check.vector.depth == "full" for check in found) for found in named.values())
        depth = self.depth or ("full" if only_sweeps else default_depth)
        for pattern, found in named.items():
            if not any(depth in ("full", check.vector.depth) for check in found):
                advice = "it names sweeps, which need --depth full" if found else "`lzconform list` shows the IDs"
                raise SetupError(f"--only {pattern} matches no test of this selection; {advice}")
        wanted = {check.id for found in named.values() for check in found}
        chosen = [check for check in whole if not self.only or check.id in wanted]
        kept = [check for check in chosen if not any(matches(check, pattern) for pattern in self.skip)]
        checks, chosen, whole = (
            [check for check in some if depth in ("full", check.vector.depth)] for some in (kept, chosen, whole)
        )
        if not checks:
            raise SetupError("the selection matches no test")
        sweeps = [check for check in kept if check.vector.depth == "full"]
        return Selection(checks, depth, whole, sweeps, skipped=len(chosen) - len(checks))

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
        return shell.join(["lzconform", "run", *words, *["--fail-on-warnings"] * self.fail_on_warnings])


def checks_of(vectors: list[Vector]) -> list[Check]:
    return [Check(vector, direction) for vector in vectors for direction in vector.directions]


def matches(check: Check, pattern: str) -> bool:
    return fnmatchcase(check.vector.id, pattern) or fnmatchcase(check.id, pattern)
