"""The sweeps are what they say they are, and stay so."""

import hashlib
import re
import zlib
from dataclasses import replace

import pytest

from lzconform.formats import sweeps_for
from lzconform.formats.builder import Unreachable
from lzconform.formats.lz77.builder import Lz77Builder
from lzconform.formats.script import Place, Script, close
from lzconform.vectors import load_vectors
from lzconform.vectors.case import Attachment
from lzconform.vectors.requirements import requirements
from lzspec import FORMATS, DecodeError, EncodeError, fast, formats
from lzspec.explain import follow
from lzspec.trace import Trace

PINS = {
    "lzp": ("60be7fe585c7", "e45b5297"),
    "lzd": ("1c28c4ce4a75", "288dbfd5"),
    "lzpw": ("fdfc868fb832", "c17f1a41"),
    "lz77": ("8cefcc85722a", "1ea98c24"),
    "huffman": ("3b84346aa758", "0de47795"),
}
"""Digests of the IDs, which users' lists of known failures hold, and of the bytes. Renew them only on purpose."""

each_format = pytest.mark.parametrize("name", FORMATS)


def keywords(sweep):
    return {key: each.content if isinstance(each, Attachment) else each for key, each in sweep.parameters.items()}


def confirm(codec, sweep, built):
    """A codec agrees with the class, the rule, the bit and the bytes, and the ID gives the true length."""
    stream, parameters = built.encoded, keywords(sweep)
    if "encode" in sweep.directions and sweep.stream_class == "invalid":
        with pytest.raises(EncodeError) as refusal:
            codec.encode(built.plain, **parameters)
        assert refusal.value.requirement == sweep.requirements[0], sweep.name
        return
    if "encode" in sweep.directions:
        stream = codec.encode(built.plain, **parameters)
        assert bool(built.encoded in (None, stream)), sweep.name
    if sweep.stream_class != "valid":
        with pytest.raises(DecodeError) as fault:
            codec.decode(stream, strict=True, **parameters)
        assert (fault.value.requirement, fault.value.bit_position) == (sweep.requirements[0], built.fault_bit), (
            sweep.name
        )
    if sweep.stream_class != "invalid":
        assert bool(codec.decode(stream, strict=sweep.stream_class == "valid", **parameters) == built.plain), sweep.name
    if said := re.match(r"The (stream|data) has ([\d,]+) bytes", sweep.purpose):
        assert len(stream if said[1] == "stream" else built.plain) == int(said[2].replace(",", "")), sweep.name
    assert max(len(stream), len(built.plain)) <= 2 * sweep.size + 5000, sweep.name


@each_format
def test_ids_are_unique_and_stable_and_cite_real_requirements(name):
    sweeps = list(sweeps_for(name))
    names = sorted(sweep.name for sweep in sweeps)
    stored = [vector.id.split("/")[1] for vector in load_vectors().vectors if vector.format == name]
    assert len({*names, *stored}) == len(names) + len(stored)
    assert [each for each in names if not re.fullmatch(r"[a-z0-9][a-z0-9-]{0,79}", each)] == []
    assert all(sweep.requirements for sweep in sweeps)
    assert {rule for sweep in sweeps for rule in sweep.requirements} <= set(requirements())
    assert hashlib.sha256(" ".join(names).encode()).hexdigest()[:12] == PINS[name][0]


@each_format
def test_the_reference_confirms_a_sample(name):
    sample = [sweep for sweep in sweeps_for(name) if sweep.size <= 5000][::13]
    assert len(sample) > 10
    for sweep in sample:
        confirm(formats.codec(name), sweep, sweep.build())


@each_format
@pytest.mark.skipif(not fast.AVAILABLE, reason="needs the native engine")
def test_the_engine_confirms_them_all_and_the_bytes_are_stable(name):
    digest = 0
    for sweep in sweeps_for(name):
        built = sweep.build()
        confirm(fast.codec(name), sweep, built)
        digest = zlib.crc32(built.plain, zlib.crc32(built.encoded or b"", digest))
    assert f"{digest:08x}" == PINS[name][1]


@pytest.mark.parametrize("name", ["lzp", "lz77", "huffman"])
def test_a_probe_starts_as_far_before_each_place_as_its_id_says(name):
    sweeps = [sweep for sweep in sweeps_for(name) if "-stream-base-2-" in sweep.name]
    assert sweeps
    for sweep in sweeps:
        script, depth = sweep.build, int(sweep.name.rsplit("-", 1)[1])
        assert isinstance(script, Script)
        early = [step for step in script.steps if isinstance(step, Place) and step.at < 8 * 1030]
        trace = Trace()
        assert follow(name, replace(script, steps=(*early, close))().encoded, trace, 1 << 20) is None
        fields = {field.position: field for field in trace.fields if field.bits}
        for place in 512, 1024:
            field = fields[8 * place - depth]
            assert field.name == "next" or "-next-byte-" not in sweep.name
            if found := re.search(r"-(match|flags-[01]{8}|code-\d+)-\d+$", sweep.name):
                seen = {"lz77": {"1": "match"}.get(field.bits), "lzp": f"flags-{field.bits[::-1]}"}
                assert found[1] == seen.get(name, f"code-{len(field.bits)}"), sweep.name


@pytest.mark.parametrize("name", ["lzd", "lzpw"])
def test_a_probe_with_a_lead_in_puts_its_own_field_across_the_place(name):
    named = r"sweep-boundary-stream-base-2-(?:first-|middle-|last-|pending-|literal-(?=count)|symbol-)?"
    named += r"(diction|offset|length|history|literal|count|rank)-(?:.*template-(\d+)-.*|(\d+)-)?1"
    probes = [(found, sweep.build) for sweep in sweeps_for(name) if (found := re.fullmatch(named, sweep.name))]
    firsts = [
        (found, script, next(step for step in script.steps if isinstance(step, Place) and step.at > 8 * 4000))
        for found, script in probes
    ]
    at_4096 = [(found, script, place) for found, script, place in firsts if place.at == 8 * 4096 - 1]
    assert len(at_4096) > 20
    for found, script, place in at_4096:
        trace = Trace()
        assert follow(name, replace(script, steps=(place, close))().encoded, trace, 1 << 20) is None
        field = [field for field in trace.fields if field.position <= place.at][-1]
        assert field.name == found[1], found[0]
        if found[2]:
            assert field.bits[place.at - field.position :].startswith(found[2]), found[0]
        else:
            assert (field.position, field.value) == (place.at, int(found[3] or field.value)), found[0]


def test_filler_says_when_it_cannot_reach_a_place():
    builder = Lz77Builder().add(b"abc")
    for axis, position in ("stream", 28), ("data", 2):
        with pytest.raises(Unreachable):
            builder.fill(axis, position)
