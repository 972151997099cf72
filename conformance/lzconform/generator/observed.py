"""What the authors' own programs write for short inputs."""

import json
from collections.abc import Iterator
from pathlib import Path

from lzconform.vectors.case import Case, valid

INPUT_NAMES = {
    b"": "empty",
    b"a": "one-byte",
    b"aaa": "three-a",
    b"aaaaaa": "six-a",
    b"abababab": "abab",
    b"banana bandana": "banana",
    b"to be or not to be, to be or not": "to-be",
    bytes(9): "zeros",
    b"\xff" * 16: "all-ff",
    b"one\r\ntwo\n\x1a\0" * 2: "line-ends",
    b"Hello, world!" * 3: "hello",
    b"xyz" * 10: "xyz",
}
MAIN_REQUIREMENTS = {"lzp": "LZP-encode", "lzpw": "LZPW-encode", "lz77": "LZ77-token", "huffman": "HUFFMAN-encode-tree"}


def observed_cases(format_name: str) -> Iterator[Case]:
    for line in Path(__file__).with_suffix(".jsonl").read_bytes().splitlines():
        row = json.loads(line)
        if row["format"] != format_name:
            continue
        plain = bytes.fromhex(row["plain"])
        settings = [f"{name}={value}" for name, value in row["params"].items()]
        yield valid(
            "-".join(["observed", INPUT_NAMES[plain], *settings]).replace("=", "-"),
            " ".join([f"What the author's program writes for {ascii(plain)[1:]}", *settings]) + ".",
            MAIN_REQUIREMENTS[format_name],
            bytes.fromhex(row["encoded"]),
            plain,
            canonical=None if format_name == "lz77" else True,  # That author's encoder finds fewer matches.
            parameters=row["params"],
            origin=row["program"],
        )
