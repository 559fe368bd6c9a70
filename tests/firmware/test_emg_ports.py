"""EMG is sampled at its rate and over its whole range, under each port's timer and ADC."""

from dataclasses import replace

import numpy as np
import pytest

from anywear.board.install.deploy import prepare
from anywear.board.install.presets import Settings
from anywear.board.link.repl import Repl
from anywear.board.record.samples import SampleStream
from anywear.board.virtual import WIRINGS
from anywear.recordings.recording import Emg
from tests import boards

RATE_HZ = 300  # no whole number of milliseconds
NRF = replace(WIRINGS["xiao-nrf52840"], page_bytes=256)  # that of the flashed image


def sampled(wiring, micropython, pin, stall=0.0):
    time = np.arange(10 * RATE_HZ) / RATE_HZ
    muscles = Emg(time, 2048 + 900 * np.sin(7 * time)[:, None])
    motion = replace(boards.swaying(10), emg=muscles, mag=None)
    with boards.flashed_board(motion, board=wiring, micropython=micropython) as board:
        board.inject("stall", stall, at=2)
        with Repl(board.port) as repl:
            prepare(repl, None, Settings())
            stream = SampleStream(repl, emg_pins=[pin], emg_rate=RATE_HZ)
            return stream.take(4).recording().emg, muscles, stream.faults


@pytest.mark.parametrize(
    ("wiring", "micropython", "pin"),
    [
        ("pico", "1.25.0", "26"),
        ("esp32", "1.25.0", "34"),
        ("pyboard", "1.28.0", "A0"),
        (NRF, "1.28.0", "2"),
    ],
)
def test_the_signal_comes_at_its_rate_and_unclipped(wiring, micropython, pin):
    got, played, faults = sampled(wiring, micropython, pin)
    expected = np.interp(got.time, played.time, played.values[:, 0])
    assert not faults and np.corrcoef(got.values[:, 0], expected)[0, 1] > 0.97


@pytest.mark.parametrize(("wiring", "pin", "drops"), [("esp32", "34", True), ("pico", "26", False)])
def test_ticks_that_a_stall_drops_are_reported(wiring, pin, drops):
    assert ("overflow" in sampled(wiring, "1.28.0", pin, stall=0.2)[2]) == drops
