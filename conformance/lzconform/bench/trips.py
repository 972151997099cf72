"""One checked round trip."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from lzconform.adapters import REFERENCE
from lzconform.adapters.profile import Profile
from lzconform.bench.calls import Call, make_call
from lzconform.bench.results import Cost, NoFigureError, Outcome

SPARE_OUTPUT = 256 * 1024 * 1024
"""Beyond any format's growth: this only keeps a runaway program from filling the disk."""


@dataclass(frozen=True)
class Trip:
    encode: Cost | None
    decode: Cost | None
    compressed_bytes: int
    compressed_sha256: str

    @property
    def seconds(self) -> float:
        return sum(cost.seconds for cost in (self.encode, self.decode) if cost)


def round_trip(profile: Profile, format_name: str, original: Path, timeout: float) -> Trip:
    """Raises NoFigureError unless the input comes back. The reference stands in for a direction that is missing."""
    stream, restored = original.with_name("stream"), original.with_name("restored")
    size = original.stat().st_size
    max_output = 4 * size + SPARE_OUTPUT
    encoding = Call(format_name, "encode", original, stream, timeout, max_output, size)
    decoding = Call(format_name, "decode", stream, restored, timeout, max_output, size)
    if not (encode := _if_supported(profile, encoding)):
        if profile.to_pass(format_name, "decode", {}) is None or _refuses(profile, decoding):
            raise NoFigureError(Outcome.UNSUPPORTED)
        _stand_in(encoding)
    if not (decode := _if_supported(profile, decoding)):
        if not encode:
            raise NoFigureError(Outcome.UNSUPPORTED)
        _stand_in(decoding)
    if _digest(restored) != _digest(original):
        raise NoFigureError(Outcome.WRONG_OUTPUT, "the round trip does not give back the input")
    return Trip(encode, decode, stream.stat().st_size, _digest(stream))


def _if_supported(profile: Profile, call: Call) -> Cost | None:
    try:
        return make_call(profile, call)
    except NoFigureError as error:
        if error.outcome is Outcome.UNSUPPORTED:
            return None
        raise


def _refuses(profile: Profile, decoding: Call) -> bool:
    """Ask with an empty stream, before the reference spends its time on a real one."""
    decoding.source.write_bytes(b"")
    try:
        return _if_supported(profile, decoding) is None
    except NoFigureError:
        return False


def _stand_in(call: Call) -> None:
    try:
        make_call(REFERENCE, call)
    except NoFigureError as error:
        at_fault = call.direction == "decode" and error.outcome is Outcome.REJECTED
        outcome = Outcome.WRONG_OUTPUT if at_fault else Outcome.SKIPPED
        raise NoFigureError(outcome, f"the reference cannot {error.detail}") from None


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
