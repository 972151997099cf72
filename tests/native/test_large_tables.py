"""What short random cases do not reach in LZD and LZPW: tables that grow, expire or give way to an index."""

import random

import pytest
from bitarray import bitarray
from random_cases import some_data
from test_differential import compare

from lzspec import fast
from lzspec.lzpw.fibonacci import fibonacci_code


def literal_then_ranks(ranks):
    bits = fibonacci_code(1) + bitarray(f"{ord('a'):08b}") + fibonacci_code(len(ranks))
    for rank in ranks:
        bits += fibonacci_code(rank)
    return bits.tobytes()


def test_lzd_history_expires_while_short_and_long_entries_come_again():
    choose = random.Random(0)
    words = [choose.randbytes(choose.choice((2, 3, 5, 9, 16, 23, 40))) for _ in range(60)]
    compare("lzd", "encode", b"".join(choose.choices(words, k=2500)), offset=1, history=1)


def test_lzd_chains_give_way_to_the_index_and_come_back():
    choose = random.Random(0)
    runs = b"".join(bytes(choose.randrange(700)) + choose.randbytes(1) for _ in range(30))
    data = runs + b"0123456789" * 60_000 + runs[:3000] + some_data(choose, 1000)
    compare("lzd", "encode", data)


@pytest.mark.parametrize("max_symbols", [None, 20, 300])
@pytest.mark.parametrize("seed", range(4))
def test_lzpw_families_in_streams_that_no_encoder_writes(seed, max_symbols):
    choose = random.Random(seed)
    greatest = [min(size, max_symbols or size) for size in range(1, 700)]
    ranks = [choose.choice((choose.randint(1, most), choose.randint(1, min(most, 5)), most)) for most in greatest]
    stream = literal_then_ranks(ranks)
    assert isinstance(compare("lzpw", "decode", stream, promote="family", max_symbols=max_symbols), bytes)


@pytest.mark.parametrize("max_symbols", [None, 100_000])
def test_lzpw_does_not_move_a_growing_family_symbol_by_symbol(max_symbols):
    """That would take 10^10 moves. The first symbol stays at rank 1, and gains a child with each use."""
    stream = literal_then_ranks([1] * 200_000)
    assert fast.lzpw.decode(stream, promote="family", max_symbols=max_symbols) == b"a" * 400_001


def test_lzpw_ranks_in_a_table_of_many_levels():
    data = bytes(random.Random(0).choices(range(40), k=60_000))
    assert fast.lzpw.decode(compare("lzpw", "encode", data)) == data
