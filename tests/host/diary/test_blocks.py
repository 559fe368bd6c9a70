"""The diary's format."""

import binascii
import struct

from hypothesis import given
from hypothesis import strategies as st

from anywear.diary import as_csv, as_text, report_page
from anywear.diary.blocks import contents, sound_blocks
from anywear.diary.days import days_of
from anywear.diary.part import NOT_WORN, Bout, Event, Part
from tests.diaries import Script, a_morning, spans
from tests.paths import FIXTURES


def test_version_1_opens_whole():
    blocks, damaged_bytes = sound_blocks((FIXTURES / "diary-1.awd").read_bytes())
    assert not damaged_bytes
    assert contents(blocks) == (
        [
            Bout(0, 300, "walking", "", "thigh", 480),
            Bout(300, 900, "still", "resting", "thigh"),
            Bout(900, 1002, "still", "standing", "thigh"),
            Bout(1020, 1030, "squat", "", "thigh", 0, (8,)),
            Bout(1030, 1040, "unknown", "", "thigh"),
            Bout(1040, 4742, NOT_WORN),
        ],
        [Event(900, "wave")],
    )


def test_version_1_is_what_is_written():
    assert a_morning().content() == (FIXTURES / "diary-1.awd").read_bytes()


def test_damage_to_any_byte_costs_its_own_block_alone():
    script = Script().does("walking", 300, steps=4).does("still", 300).does("squat", 300)
    content = script.content()
    whole = sound_blocks(content)[0]
    for at in range(len(content)):
        damaged = content[:at] + bytes([content[at] ^ 0x41]) + content[at + 1 :]
        blocks, damaged_bytes = sound_blocks(damaged)
        (lost,) = [block for block in whole if block not in blocks]
        assert len(blocks) == len(whole) - 1
        assert damaged_bytes == len(lost.content)


def test_a_later_block_names_the_labels_if_the_first_is_lost():
    script = Script().does("walking", 9000)
    assert spans(contents(sound_blocks(script.content())[0][1:])[0]) == [(268, 9002, "walking")]


def test_a_flush_that_was_interrupted_and_repeated_counts_once():
    script = Script().does("walking", 100, steps=1)
    script.scribe.cut()
    first_try = script.scribe.block(1, True)
    bouts = contents(sound_blocks(first_try + script.content() * 2)[0])[0]
    assert bouts == [Bout(0, 102, "walking", "", "thigh", 40)]


records = st.lists(st.tuples(st.integers(0, 63), st.integers(0, 127)), max_size=30)


@given(st.lists(st.tuples(st.integers(0, 2**32 - 1), records, st.binary(max_size=6)), max_size=3))
def test_any_records_under_a_sound_checksum_give_a_diary(plan):
    content = b""
    for start, pairs, rest in plan:
        body = bytes(number for pair in pairs for number in pair) + rest
        block = b"AWD1" + struct.pack("<III", 1, start, len(body)) + body + b"\1\0"
        content += block + struct.pack("<H", binascii.crc_hqx(block, 0xFFFF))
    days = days_of([Part(1, "Part 1", *contents(sound_blocks(content)[0]))])
    assert all(0 <= bout.start < bout.end <= day.length for day in days for bout in day.bouts)
    assert as_text(days).count("undated") == len(days)
    assert as_csv(days) and report_page(days)
