"""Each container against the plain list or the brute-force search that it stands for."""

import ast
import random
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

import pytest

from lzspec import containers
from lzspec.containers.aging_forest import AgingForest
from lzspec.containers.family_list import FamilyList
from lzspec.containers.prefix_map import PrefixMap
from lzspec.containers.ranked_list import RankedList
from lzspec.containers.rope import Link
from lzspec.containers.substrings import Substrings

seeded = pytest.mark.parametrize("seed", range(8))
PARENT = attrgetter("parent")


@dataclass(eq=False)
class Item:
    parent: "Item | None" = None

    def descends_from(self, other):
        return self.parent is not None and (self.parent is other or self.parent.descends_from(other))


def new_item(chance, items, seed):
    """Some seeds grow bushes, and some long lines of descent."""
    choices = [None, *items] if seed % 2 else [*items[-2:] * 20, *items[:3], None]
    return Item(chance.choice(choices))


def childless(items):
    parents = set(map(PARENT, items))
    return [item for item in items if item not in parents]


def assert_same(container, plain, chance):
    assert len(container) == len(plain)
    for index in chance.sample(range(len(plain)), min(len(plain), 5)):
        assert plain[index] in container
        assert (container[index], container.index(plain[index])) == (plain[index], index)


def text_for(chance, size):
    """Two letters at random, sparse marks, or copies of earlier stretches."""
    text, style = b"", chance.randrange(3)
    while len(text) < size:
        start = chance.randrange(len(text) + 1)
        pieces = b"", b"a" * chance.randrange(60), text[start : start + chance.randrange(150)]
        text += pieces[style] + bytes([chance.choice(b"ab\0\xff"[: 2 + style])])
    return text


@seeded
def test_ranked_list(seed):
    chance, container, plain = random.Random(seed), RankedList(), []
    for _ in range(300):
        item = Item()
        for each in container, plain:
            each.append(item)
        index, other = chance.randrange(len(plain)), chance.choice(plain)
        for each in container, plain:
            each.insert(0, each.pop(index))
        if chance.random() < 0.3:
            for each in container, plain:
                each.remove(other)
            assert other not in container
        assert_same(container, plain, chance)
    with pytest.raises(IndexError, match="front"):
        container.insert(1, Item())


@seeded
def test_family_list(seed):
    chance, container, plain = random.Random(seed), FamilyList(PARENT), []
    for _ in range(200):
        plain.append(new_item(chance, plain, seed))
        container.append(plain[-1])
        if chance.random() < 0.7:
            head = chance.choice(plain)
            container.move_family_to_front(head)
            plain.sort(key=lambda item: (item is not head, not item.descends_from(head)))
        if chance.random() < 0.3:
            gone = chance.choice(childless(plain))
            for each in container, plain:
                each.remove(gone)
            assert gone not in container
        assert_same(container, plain, chance)
    assert [container[index] for index in range(len(plain))] == plain


@seeded
def test_aging_forest(seed):
    chance, container, plain = random.Random(seed), AgingForest(PARENT), []
    for _ in range(200):
        plain.append(new_item(chance, plain, seed))
        container.add(plain[-1])
        plain.append(plain.pop(chance.randrange(len(plain))))
        container.touch(plain[-1])
        while plain and chance.random() < 0.4:
            gone = chance.choice(childless(plain))
            for each in container, plain:
                each.remove(gone)
        assert list(container.childless()) == childless(plain)


@seeded
def test_rope(seed):
    chance, end = random.Random(seed), Link(None, 0)
    plain = [end]
    for _ in range(200):
        index = chance.randrange(len(plain))
        plain.insert(index, Link(None, chance.randrange(9)))
        plain[index].put_before(plain[index + 1])
        chance.choice(plain[:-1]).renumber(chance.randrange(9))
        start, stop = sorted(chance.sample(range(len(plain)), 2))
        plain[start].cut_up_to(plain[stop])
        stretch, plain[start:stop] = plain[start:stop], []
        index = chance.randrange(len(plain))
        stretch[0].put_before(plain[index])
        plain[index:index] = stretch
        index, bound = chance.randrange(len(plain) - 1), chance.randint(1, 9)
        assert (end.at(index), plain[index].index()) == (plain[index], index)
        assert plain[index].next_below(bound) is next(link for link in plain[index + 1 :] if link.number < bound)
    for beyond in lambda: end.at(len(plain)), end.next_below:
        with pytest.raises(IndexError):
            beyond()


@seeded
def test_prefix_map(seed):
    chance, container, plain = random.Random(seed), PrefixMap(), {}
    text = text_for(chance, 600)
    for value in range(300):
        start = chance.randrange(0, len(text), 7)
        key = text[start : start + chance.randint(1, chance.choice([4, 70, 300]))]
        container[key] = plain[key] = value
        start = chance.choice([start, chance.randint(0, len(text))])
        found = [(key, value) for key, value in plain.items() if text.startswith(key, start)]
        assert list(container.prefixes(text, start)) == sorted(found, reverse=True)


@seeded
def test_substrings(seed):
    chance = random.Random(seed)
    for _ in range(4):
        text = text_for(chance, 500)
        container, start = Substrings(text), 0
        for _ in range(100):
            start = chance.choice([(start + 1) % len(text), chance.randrange(len(text))])
            window = range(*sorted(chance.choices(range(len(text) + 1), k=2)))
            limit = chance.choice([3, 20, 999])
            sizes = range(1, min(limit, len(text) - start) + 1)
            places = {size: text.rfind(text[start : start + size], window.start, window.stop) for size in sizes}
            longest = max((size for size in sizes if places[size] >= 0), default=0)
            assert container.longest_match(start, limit, window) == longest
            for size in chance.choice(sizes), chance.choice(sizes[: longest + 1]):
                assert container.rfind(start, size, window) == places[size]


def test_no_container_knows_a_format():
    trees = [ast.parse(path.read_bytes()) for path in Path(containers.__file__).parent.glob("*.py")]
    modules = {node.module for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert {module for module in modules if module.startswith("lzspec")} == {"lzspec.containers.rope"}
