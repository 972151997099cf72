"""Every way in which a codec refuses its input or its parameters."""


class ParameterError(ValueError):
    """A parameter, or a file that it names, is not allowed."""


class ParameterTypeError(ParameterError, TypeError):
    """A parameter that holds bytes was given something that is no buffer."""


class DecodeError(ValueError):
    """A stream breaks `requirement` in the field that starts at `bit_position`."""

    def __init__(self, requirement: str, bit_position: int, reason: str) -> None:
        super().__init__(requirement, bit_position, reason)
        self.requirement = requirement
        self.bit_position = bit_position
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.requirement} at bit {self.bit_position}: {self.reason}"


class EncodeError(ValueError):
    """Data has no encoding under these parameters, by `requirement`."""

    def __init__(self, requirement: str, reason: str) -> None:
        super().__init__(requirement, reason)
        self.requirement = requirement
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.requirement}: {self.reason}"


class SizeLimitError(ValueError):
    """Input or output is larger than `max_size`. Always a DecodeError or an EncodeError as well."""


class DecodeLimitError(DecodeError, SizeLimitError):
    """A stream, or its output, is over the limit."""


class EncodeLimitError(EncodeError, SizeLimitError):
    """Data, or its stream, is over the limit."""
