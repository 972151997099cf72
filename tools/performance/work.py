"""The programs and the inputs."""

import random
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from lzconform.bench import inputs

Table: TypeAlias = list[list[str]]
"""The headings, then the rows."""

SIZE = 20_000_000
SPARSE_GAP = 500
SAMPLES = ("simple.txt", "lorem.txt", "simple_image.png", "small_image.jpeg")


@dataclass(frozen=True)
class Program:
    """Two commands from standard input to standard output."""

    name: str
    encode: list[str]
    decode: list[str]


def filter_program(name: str, *words: str) -> Program:
    return Program(name, [*words], [*words, "-d"])


GZIP = filter_program("gzip -9", "gzip", "-9nc")
LZ4 = filter_program("lz4 -1", "lz4", "-1c")
ZSTD = filter_program("zstd -3", "zstd", "-3c")
COMPRESS = filter_program("compress", "compress", "-fc")


@dataclass
class Setup:
    corpus: Path
    lzc: Path
    rfc1978: Path | None
    huff0: Path | None

    def engine(self, format_name: str, *parameters: str) -> Program:
        encode, decode = ([str(self.lzc), way, format_name, *parameters] for way in ("encode", "decode"))
        return Program(format_name, encode, decode)

    def peer(self, format_name: str) -> Program | None:
        """None for one that was not given."""
        if format_name == "lzp":
            return filter_program("RFC 1978", str(self.rfc1978)) if self.rfc1978 else None
        if format_name == "huffman":
            encode, decode = ([str(self.huff0), flag, "-fq", "stdin", "stdout"] for flag in ("-h", "-d"))
            return Program("huff0", encode, decode) if self.huff0 else None
        return {"lzd": GZIP, "lzpw": COMPRESS, "lz77": LZ4}[format_name]

    def file(self, name: str) -> bytes:
        return (self.corpus / name).read_bytes()

    @cached_property
    def canterbury(self) -> list[bytes]:
        return [each.make() for each in inputs.files([self.corpus / "canterbury"])]

    @cached_property
    def text(self) -> bytes:
        return inputs.text(SIZE, inputs.find_books(self.corpus)).make()

    @cached_property
    def work(self) -> dict[str, bytes]:
        noise = inputs.noise(SIZE).make()
        return {"Text": self.text, "Corpus": b"".join(self.canterbury), "Random": noise, "Zeros": bytes(SIZE)}


def sparse(size: int) -> bytes:
    """Zeros, with a random byte at one place in SPARSE_GAP."""
    generator, data = random.Random(inputs.SEED), bytearray(size)
    for _ in range(size // SPARSE_GAP):
        data[generator.randrange(size)] = generator.randrange(256)
    return bytes(data)
