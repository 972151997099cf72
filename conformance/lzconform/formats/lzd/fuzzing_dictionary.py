"""Dictionary files in every form of LZD-dictionary-file. All are UTF-8 with LF, since a reader may take no other."""

from lzconform.formats.fuzzing.choices import Choices

NAMES = ("a", "words", "two words", "wörter", "../a", "#1", "bytes", "n" * 255)
TEXTS = ("ab", "aba", "abab", "a", "ba ", " a\tb", '"', 'a"b', "#a", "\\n", "é€", "bytes", "61")
MOST_EXTRA_ENTRIES = 600


def make_dictionary(choose: Choices, extra_entries: bool) -> bytes:
    stretch = choose.stretch()
    lines = [f"{byte:02x}" for byte in choose.random.sample(range(256), 256)] if choose.one_in(3) else ["bytes"]
    for _ in range(choose.number("entries", 0, choose.pick((8, 8, MOST_EXTRA_ENTRIES))) if extra_entries else 0):
        lines.insert(stretch.number("place", 0, len(lines)), _entry(stretch))
    lines.insert(0, "name" + choose.pick((" ", "\t", "  ")) + choose.pick(NAMES))
    if choose.one_in(3):
        for remark in "", '# "a"', " \t", "#":
            lines.insert(stretch.between(0, len(lines)), remark)
        lines = [stretch.pick(("", " ", "\t")) + line + stretch.pick(("", " ", "\t")) for line in lines]
    return "".join(f"{line}\n" for line in lines).encode()


def _entry(choose: Choices) -> str:
    if choose.style("form", 2):
        return f'"{choose.pick(TEXTS)}"'
    entry = bytes(choose.byte() for _ in range(choose.number("size", 1, 300 if choose.one_in(50) else 6)))
    return choose.pick((entry.hex(), entry.hex(" "), entry.hex().upper()))
