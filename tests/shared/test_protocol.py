from urllib.parse import unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear.board.link.messages import Decoder, Message
from anywear.support.errors import AnywearError
from anywear_core import protocol
from tests.paths import FIXTURES

FIXTURE = FIXTURES / "protocol-1.txt"


def line(sequence, kind="label", fields="0 5000 90 walking"):
    return protocol.encode(sequence, kind, fields.encode())


def decoded(*chunks):
    decoder = Decoder()
    return [message for chunk in chunks for message in decoder.feed(chunk)]


@given(st.text(max_size=40), st.integers(0, 200))
def test_any_label_arrives_unchanged_however_the_bytes_are_split(label, cut):
    data = line(7, "label", protocol.escape(label))
    (message,) = decoded(data[:cut], data[cut:])
    assert data.count(b"\n") == 1
    assert unquote(message.fields) == label


@given(st.integers(0, len(line(1)) - 2), st.integers(1, 255))
def test_no_damaged_byte_goes_unnoticed(at, flip):
    data = bytearray(line(1))
    data[at] ^= flip
    messages = [m for m in decoded(line(0), bytes(data), line(2)) if m.kind != ":text"]
    assert [message.kind for message in messages] == ["label", ":lost", "label"]


@given(st.binary(max_size=300))
def test_a_message_is_found_after_boot_text(noise):
    assert decoded(noise + line(0))[-1] == Message("label", "0 5000 90 walking")


def test_sequence_numbers_wrap_and_show_losses_and_restarts():
    kinds = [m.kind for m in decoded(line(65535), line(0), line(4), line(0, "hello", "anywear"))]
    assert kinds == ["label", "label", ":lost", "label", ":restarted", "hello"]


def test_a_later_protocol_is_named(monkeypatch):
    monkeypatch.setattr(protocol, "PREFIX", "AW2")
    with pytest.raises(AnywearError, match="protocol AW2"):
        decoded(line(0))


def test_lines_of_version_1_still_decode():
    messages = decoded(FIXTURE.read_bytes())
    assert [m.kind for m in messages] == [
        "hello", "status", "label", "event", "fault", "recording", "sample",
    ]  # fmt: skip
    assert messages[1].values()["chip"] == "lsm6dsox"
