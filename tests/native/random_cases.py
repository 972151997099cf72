"""Seeded data, parameters and damage, for comparing two engines."""

from bitarray import bitarray

from lzspec.lzd.dictionary import SINGLE_BYTES, Dictionary

CHARACTERS = "ab \0\x7f\x80é\u07ff\u0800€\ufeff\uffff𝄞\U0010ffff"
ENCODINGS = ("utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")


def some_data(choose, size, units=None):
    """Units at uneven odds, with the runs and repeats that make a codec use all of its tokens."""
    units = units or choose.sample(SINGLE_BYTES, choose.choice((1, 2, 3, 8, 30, 255))) + [b"\0"] * choose.randrange(2)
    weights = [choose.choice((1, 0.9, 0.6)) ** place for place in range(len(units))]
    repeats, reach = choose.choice((0, 0.3, 0.8)), choose.choice((16, 300, 4200, size))
    data = []
    while len(data) < size:
        count = choose.choice((3, 4, 8, 20, 20, 300, size // 20)) + 1
        if data and choose.random() < repeats:
            source = data[-choose.randint(1, min(len(data), reach)) :][:count]
            data += (source * (count // len(source) + 1))[: choose.randint(1, count)]
        else:
            data += choose.choices(units, weights, k=choose.randint(1, count))
    return b"".join(data[:size])


def damaged(choose, content):
    place = choose.randint(0, len(content)) if choose.randrange(3) else max(len(content) - choose.randrange(4), 0)
    before, byte, after = content[:place], content[place : place + 1], content[place + 1 :]
    flipped = bytes(value ^ 1 << choose.randrange(8) for value in byte)
    noise = choose.choice((b"\0", b"\xff", choose.randbytes(1), choose.randbytes(40)))
    ways = before, before + after, before + noise + after, content + noise, *[before + flipped + after] * 3
    return choose.choice(ways)


def as_file(choose, lines):
    content = choose.choice(("\n", "\r\n", "\r")).join(lines).encode(choose.choice(ENCODINGS))
    return damaged(choose, content) if choose.randrange(4) == 0 else content


def lzp(choose, size):
    parameters = {"shift": choose.randint(0, 24), "bits": choose.choice((choose.randint(1, 8), choose.randint(1, 24)))}
    if parameters["bits"] <= 10 and choose.randrange(2):
        model = some_data(choose, 1 << parameters["bits"])
        words = ["0" * choose.randrange(3) + str(entry) + choose.choice(" ,\t\f\x1c\x85\u2028") for entry in model]
        parameters["model"] = choose.choice((model, as_file(choose, words)))
    return some_data(choose, size), parameters


def lzd(choose, size):
    data = some_data(choose, size)
    parameters = {name: choose.randint(1, 4) for name in ("diction", "offset", "length", "history")}
    if choose.randrange(2):
        starts = choose.choices(range(size + 1), k=choose.choice((0, 3, 40)))
        entries = [data[start : start + choose.randint(1, 12)] or b"ab" for start in starts]
        name = choose.choice(("words", 'it\'s "é"', "𝄞" * 63))
        lines = [*(entry.hex(" ") for entry in entries), "bytes", "# a comment", '\t"a "é" b" ', ""]
        file = as_file(choose, [f"name {name}", *choose.sample(lines, len(lines))])
        parameters["dictionary"] = choose.choice((file, Dictionary(name, (*entries, *SINGLE_BYTES))))
    return data, parameters | {"header": choose.randrange(3) == 0}


def lzpw(choose, size):
    parameters = {
        "promote": choose.choice(("symbol", "none", "family")),
        "max_symbols": choose.choice((None, choose.randint(1, 12), choose.randint(1, size + 1), 2**32 - 1)),
        "unit": choose.choice(("byte", "utf8")),
    }
    known = SINGLE_BYTES if parameters["unit"] == "byte" else [character.encode() for character in CHARACTERS]
    units = choose.sample(known, choose.choice((2, 3, 4, 9, len(known))))
    if choose.randrange(2):
        parameters["alphabet"] = choose.choice((b"".join(units), "hex:" + b"".join(units).hex()))
    data = some_data(choose, size, units)
    return damaged(choose, data) if choose.randrange(8) == 0 else data, parameters


def lz77(choose, size):
    return some_data(choose, size), {"layout": choose.choice(("deployed", "prose"))}


def huffman(choose, size):
    return some_data(choose, size), {}


def some_huffman_stream(choose, shape, leaves):
    """Any bits are codes, and a size that they cannot back is truncation."""

    def tree(values):
        if len(values) == 1:
            return f"1{values[0]:08b}"
        left = {"even": len(values) // 2, "random": choose.randrange(1, len(values)), "deep": 1}[shape]
        return tree(values[:left]) + tree(values[left:]) + "0"

    nodes = bitarray(tree(choose.sample(range(256), leaves))).tobytes()
    codes = b"".join(choose.randbytes(1000) + b"\xff" * choose.randrange(200) for _ in range(12))
    size = len(codes) * choose.choice((3, 4, 8)) // 4
    return b"".join(number.to_bytes(4) for number in (len(nodes), leaves, size)) + nodes + codes


def some_case(format_name, choose, size):
    """Data of about this size, and parameters. Now and then the two have no encoding, or a file is malformed."""
    if choose.randrange(4) == 0:
        return some_data(choose, size), {}
    return {"lzp": lzp, "lzd": lzd, "lzpw": lzpw, "lz77": lz77, "huffman": huffman}[format_name](choose, size)
