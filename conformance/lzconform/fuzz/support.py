"""Learns which parameters an implementation declines, so that the search does not spend its time on them."""

from contextlib import suppress
from dataclasses import dataclass, field

from lzconform.adapters.profile import FormatProfile
from lzconform.formats.fuzzing.maker import Value
from lzconform.fuzz.examiner import Examiner
from lzconform.fuzz.trial import Trial
from lzconform.run.verdicts import Outcome
from lzspec import ParameterError
from lzspec.formats import codec, parameter
from lzspec.parameters import Choice

GREATEST_SINGLED_OUT = 32


@dataclass
class Support:
    """For one format and direction."""

    format_name: str
    profile: FormatProfile
    declined: dict[tuple[str, object], bool] = field(default_factory=dict)
    """By parameter and kind of value."""

    def declines(self, name: str, value: Value) -> bool:
        return self.declined.get(self._kind(name, value), False)

    def learn(self, trial: Trial, outcome: Outcome, examiner: Examiner) -> None:
        for name, value in trial.parameters.items():
            if outcome is not Outcome.UNSUPPORTED:
                self.declined[self._kind(name, value)] = False
            elif self._kind(name, value) not in self.declined:
                with suppress(ParameterError):  # Some parameters cannot be tried alone.
                    alone = {**self.profile.fixed, name: value}
                    empty = codec(trial.format).encode(b"", **alone) if trial.direction == "decode" else b""
                    if verdict := examiner.examine(Trial(trial.format, trial.direction, alone, empty)):
                        self.declined[self._kind(name, value)] = verdict.outcome is Outcome.UNSUPPORTED

    def _kind(self, name: str, value: Value) -> tuple[str, object]:
        """Words and small numbers stand alone, larger numbers go by their size, and all files or texts are alike."""
        if isinstance(value, int):
            return name, value if value <= GREATEST_SINGLED_OUT else f"{value.bit_length()} bits"
        return name, value if isinstance(parameter(self.format_name, name), Choice) else None
