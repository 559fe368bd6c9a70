import ast
import contextlib
from itertools import islice

import numpy as np
import pytest

from anywear.board import flash, results
from anywear.board.install.presets import Settings
from anywear.board.virtual import in_turn
from anywear.chain.modules import with_imports
from anywear.model.prediction import predict
from anywear.recognisers.signs.cost import cost
from anywear.recognisers.signs.pool import listing_of, pool_of
from anywear_core.signs import features, series
from anywear_tools.bench.signs import run_on
from anywear_tools.cortex_m import ESP_CPUS
from tests.boards import blank_board, listen
from tests.cortex_m import cortex_m
from tests.signing import italian_signs, label_of, made_up_model, made_up_strangers, model_of


def pins(count):
    return Settings(emg=" ".join(str(26 + channel) for channel in range(count)))


def test_real_signs_stream_with_the_labels_that_predict_gives():
    signs = italian_signs()
    model, played = model_of(signs[1::3]), signs[::90]
    expected = predict(model, in_turn(played))
    with blank_board(in_turn(played), speed=20) as board:
        flash(model, board.port, settings=pins(8))
        board.speed = 1000
        with contextlib.closing(results(board.port, restart=True)) as stream:
            streamed = list(islice(stream, len(played)))
    assert [each.label for each in streamed] == [each.label for each in expected]
    assert sum(a.label == label_of(b) for a, b in zip(streamed, played, strict=True)) >= 8
    for event, prediction in zip(streamed, expected, strict=True):
        assert event.is_event
        assert (event.start, event.end) == pytest.approx(
            (prediction.start, prediction.end), abs=0.25
        )


def test_a_stall_that_loses_muscle_samples_is_reported_and_outlived():
    with blank_board(in_turn(made_up_strangers()), speed=20) as board:
        flash(made_up_model(), board.port)
        board.speed = 1000
        with contextlib.closing(results(board.port, restart=True)) as stream:
            next(stream)
        board.inject("stall", 1.2, at=3.0)
        heard = listen(board, 8)
    assert heard.warnings
    assert [result.label for result in heard.results] == ["sign0", "sign2", "sign3"]


@pytest.mark.parametrize("cpu", ["m0", *ESP_CPUS])
def test_a_32_bit_board_gives_the_hosts_events_at_the_estimated_cost(cpu):
    model, signs = made_up_model(), made_up_strangers()
    with cortex_m(cpu) as board:
        run = run_on(board, model, in_turn([*signs, signs[0].rows(slice(20))]))
    assert run.results == [
        (round(p.start * 1000), round(p.end * 1000), p.label, round(p.confidence * 100), True)
        for p in predict(model, in_turn(signs))
    ]
    assert len(run.results) == 4
    if cpu != "m0":
        return  # the estimates are for that one
    assert cost(model.tables).ram_bytes < run.heap_bytes < model.cost.ram_bytes
    assert model.cost.m0_instructions_per_second == pytest.approx(run.per_second(200), rel=0.25)


@pytest.mark.parametrize(("channel", "length"), [(0, 99), (8, 3960)])
def test_no_feature_overflows_32_bits_on_the_longest_loudest_signs(channel, length):
    listing = listing_of(feature for feature in pool_of(1) if feature.channel == channel)
    count, at = len(listing) // 3, np.arange(length)
    shapes = [(-1) ** at, at * 0 + 1, at * 0 - 1, 1 - 2 * (at == 5), np.sin(at / 10), at / length]
    with cortex_m("m0") as board:
        board.install(f"anywear_core.{name}" for name in with_imports(["signs.features"]))
        board.run("from array import array; from anywear_core.signs import features, series")
        for shape in shapes:
            values = (32767 * shape).astype("<i4")
            board.put({"values": values.tobytes()})
            on_board = board.run(
                f"values, stats, out = [array('i', range(n)) for n in {length, 64, count}]\n"
                "open('values', 'rb').readinto(values)\n"
                f"features.describe(values, {length}, {channel}, {listing}, {count}, "
                "series.COSINES, stats, out)\n"
                "print(list(out))"
            )
            exact = [0] * count  # Python's ints cannot overflow
            arguments = length, channel, listing, count, series.COSINES, [0] * 64, exact
            features.describe(values.tolist(), *arguments)
            assert ast.literal_eval(on_board) == exact
