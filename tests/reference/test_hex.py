"""What people paste after --hex gives its true bytes, or an error that names the cause."""

import random
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lzspec.cli.hextext import NotHexError, parse_hex

RULER = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F"


@pytest.mark.parametrize(
    "text",
    [
        "fd0a11",
        " FD 0A\r\n11\r\n",
        "fd0a 11",
        "fd:0a-11",
        "fd: 0a: 11",
        "0xfd0a11",
        "0xfd 0a 11",
        "`fd\u00a00a\t11`",
        "0xfd, 0XA, 0x11,",
        "{0xfd,0x0a,0x11};",
        "[fd, 0a, 11]",
        "['0xfd', '0xa', '0x11']",
        r"\xfd \xa \x11",
        r"b'\xfd\x0a\x11'",
        r"bytearray(b'\xfd\n\x11')",
        "data = (b'\\xfd'\n        b'\\n\\x11')",
        '"\\375\\n" \\\n"\\021";',
        r"$'\375\n\021'",
        "bytes.fromhex('fd 0a 11')",
        "X'FD0A11'",
        "<Buffer fd 0a 11>",
        "Buffer.from('fd0a11', 'hex')",
        "[]byte{0xfd, 0xa, 0x11}",
        "let a: [u8; 3] = [0xfdu8, 0x0a, 0x11];",
        "byte[] a = new byte[] {(byte) 0xFD, 0x0A, 0x11};",
        "static const unsigned char pkt1[3] = {\n0xfd, 0x0a, 0x11 /* ... */\n};",
        "std::array<uint8_t, 3> a = {0xfd, 0x0a, 0x11};",
        "let word: [UInt8] = [0xfd, 0x0a, 0x11]",
        "char a[0x3] = {0xfd, 0x0a, 0x11};",
        "Uint8Array.from([0xfd, 0x0a, 0x11])",
        "0x555555558030 <buf>:   0xfd    0x0a    0x11",
        "$2 = {0xfd, 0xa, 0x11}",
        "000000 fd 0a 11\n000003",
        "0000   fd 0a 11",
        "0000   fd 0a 11                                          ...",
        "0000\tfd 0a 11                                           ...",
        "\t0x0000:  fd0a 11",
        "```\n00000000: fd0a 11                                  ...\n```",
        "00000000: fd0a 11  abc",
        "00000000  fd 0a 11                                          |...|\n00000003\n",
        "0x555555558030 <buf>:\t0xfd\t0x0a\n0x555555558032 <buf+2>:\t0x11",
        "0x7ffffffd83: fd 0a 11                                         ...",
        "00007ffe`7621a2f3  fd 0a-11                                         ...",
        f"\n           {RULER}\n\n00000000   FD 0A 11                                         ý..",
        f" Label: C:\\a\n\n Offset Bytes  Ascii\n {RULER}\n ------ ----- -----\n0000000000000000 FD 0A 11    ý��",
    ],
)
def test_ways_to_write_three_bytes(text):
    assert parse_hex(text) == b"\xfd\x0a\x11"


@pytest.mark.parametrize(
    ("text", "stream"),
    [
        (r"b'\x002024'", b"\x002024"),
        (r"b'\x00 \xfd,-'", b"\0 \xfd,-"),
        ("b' AAAAA'", b" AAAAA"),
        ("b''", b""),
        ("0000   31 32   12", b"12"),
        ("0000   31 32 12", b"12\x12"),
        ("00000000: 31 32 20 33 34 20 35 36  12 34 56", b"12 34 56"),
        (" 0000 0041fd0a 3230                        .A..20", b"\0A\xfd\n20"),
        ("  0x00000318 2f6c6962 36342f6c 642d6c69 6e75782d /lib64/ld-linux-", b"/lib64/ld-linux-"),
        ("a:     file format binary\n\nContents of section .data:\n 0000 0041        .A", b"\0A"),
        ("0000 41", b"\0\0A"),
        ("db 20 41", b"\xdb A"),
        ("0b01", b"\x0b\x01"),
        ("00 41 42 43\n03 44", b"\0ABC\3D"),
        ("20, 41, 41", b" AA"),
        ("[00, 41]", b"\0A"),
        ("00000002 00000001 00000003 b0 80", bytes([0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 3, 0xB0, 0x80])),
        ("00000000\n00000000\n00000001", bytes(11) + b"\1"),
    ],
)
def test_text_that_could_be_taken_for_something_else(text, stream):
    assert parse_hex(text) == stream


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fd a 11", "odd number"),
        ("fd\nfg", "line 2 .* not hex"),
        ("0x", "not hex"),
        ("0000000: ", "no bytes"),
        ("fd ... 11", "left out"),
        ("<Buffer 00 41 ... 10 more bytes>", "left out"),
        ("000000 00 00\n*\n000030", "left out"),
        ("0000   00 41\n0010   42", "line 2 .* does not follow"),
        ("0000   00 41\n42 43", "line 2 .* no offset"),
        ("0000 00 41", "offset or data"),
        ("000000 00 41 000002", "offset or data"),
        ("0049e2f0  00490023 000007c8", "offset or data"),
        ("0100 20 41", "offset or data"),
        ("0x7ffe1000 20 41", "offset or data"),
        ("[00000000] 20 41", "offset or data"),
        ("073F:0100  20 41", "offset or data"),
        ("10: 20 41", "offset or data"),
        ("00  20 41 41 41\n04  41", "column of offsets"),
        (":020000000041BD\n:00000001FF", "Intel HEX"),
        ("db 0x20, 0x41", "assembler"),
        ("vec![0x20; 0x10]", "repeats"),
        ("00000000: 20 41  41 41", "data or a column of text"),
        ("0x8030:    32    65", "data or a column of text"),
        ("0x8030 <buf>:   32      65", "x/xb"),
        ("00000000: 3132 12", "column of text"),
        ("0000016c`bd0cafff  d0 ?? ??  .??", "neither hex bytes"),
        ("0000000 0afd 0011", "16-bit words"),
        ("000000 4100\n000002", "words"),
        (" 4100 0afd\n", "words"),
        ("00000000: 0afd4100  .A..", "32-bit words"),
        ("0x8030 <buf>:\t0x4100\t0x0afd", "16-bit words"),
        ("{0x4100, 0x0afd}", "words"),
        ("$1 = {0x4100}", "words"),
        ("0x4100, 0x41", "words"),
        ("{0x000020, 0x000041}", "words"),
        ("uint16_t a[] = {0x20, 0x41};", "type of words"),
        ("let a: [u32; 2] = [0x20, 0x41];", "type of words"),
        ("0x8030 <buf>:\t32\t65", "x/xb"),
        ("000000  32  65\n000002", "decimal"),
        ("  32  65\n", "decimal"),
        ("[32, 65]", "decimal"),
        ("[32 65]", "decimal"),
        ("{0x20, 65}", "decimal"),
        ("bytes([32, 65])", "decimal"),
        ("{0101, 0102}", "octal"),
        (" 040400\n", "octal"),
        ("[-35, 65]", "negative"),
        ("{0x20, -0x03}", "negative"),
        ("00000000 01000001", "bits"),
        ("0b01000001", "bits"),
        ("0b0010000001000001", "bits"),
        ("[0b10, 0b11]", "bits"),
        ("0010 0000 0100 0001", "bits"),
        ("char a[4] = {0x41};", "size of a list"),
        (r'"\x002024"', "C takes every digit"),
        (r"\x002024", "two digits or all"),
        (r'"\x00 \xfd"', "may be data"),
        (r'"\\x00\\x41"', "escaped twice"),
        (r'b"\02024"', "Rust"),
        (r"'\u00fd'", "encoding"),
        (r"'\x00ý'", "encoding"),
        ("b'0041'", "hex digits or"),
        (r"b'\x00' * 3", "not a whole string"),
        (r"\xfd\n", "not hex"),
    ],
)
def test_doubtful_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(NotHexError, match=cause):
        parse_hex(text)


SAMPLES = [b"\0A", b" AAAAA", b"12 34 56", b"0123456789abcdef12", b"|A*>" * 4 + b"<", random.Random(1).randbytes(35)]
READ = ["od -tx1", "od -Ax -tx1z", "od -Ad -tx1", "od -An -tx1", "hexdump -C", "xxd", "xxd -i", "xxd -p"]
READ += ["xxd -g1 -c8", "xxd -u -g4", "xxd -d"]
REFUSED = ["od", "od -Ax", "od -Ax -tx2", "od -An -tx2", "od -An -tu1", "od -Ax -td1", "od -c", "od -Ax -tx1c"]
REFUSED += ["hexdump", "hexdump -b", "hexdump -d", "xxd -e", "xxd -b", "xxd -b -g0"]


@pytest.mark.parametrize("command", READ + REFUSED)
def test_the_real_tools(command):
    words = command.split()
    if not shutil.which(words[0]) or subprocess.run(words, input=b"", capture_output=True).returncode:
        pytest.skip(f"needs {command}")
    for data in SAMPLES:
        text = subprocess.run(words, input=data, capture_output=True, check=True).stdout.decode()
        if command in READ:
            assert parse_hex(text) == data
        else:
            with pytest.raises(NotHexError):
                parse_hex(text)


@settings(max_examples=200)
@given(st.binary(max_size=40))
def test_what_python_prints(data):
    assert parse_hex(data.hex(" ")) == parse_hex(str([hex(byte) for byte in data])) == data
    assert parse_hex(repr(b"\xff" + data)) == b"\xff" + data


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*" \t\n:,-*|'\"[]{}\\=b.", "  ", "0000", "00000010", "41", "0x", "\\x", "0"])))
def test_any_text_gives_bytes_or_names_a_line(pieces):
    try:
        assert isinstance(parse_hex("".join(pieces)), bytes)
    except NotHexError as error:
        assert str(error).startswith("line ")
