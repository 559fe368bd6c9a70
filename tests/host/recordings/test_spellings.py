"""Columns, rates and text, each in several spellings."""

import json

import numpy as np
import pytest

from anywear.recordings import load
from anywear.recordings.clocks.stated import stated_rates
from anywear.support.errors import AnywearError
from tests.exports import NATIVE, G, assert_same, lines, motion, noted, read, save

M = motion()
T, A, W, ROW = M.time, M.accel, M.gyro, np.arange(len(M))
MS, A_G, W_DEG = ROW * 20, A / G, np.degrees(W)
A_LSB, W_LSB = np.rint(A_G * 2048), np.rint(W_DEG / 0.07)


def xyz(*patterns):
    return ",".join(p.format(x=axis, X=axis.upper()) for p in patterns for axis in "xyz")


def coded(column, codes):
    sensors = zip(codes, (A, W, M.mag), strict=False)
    rows = [lines("", MS, [code] * len(T), values) for code, values in sensors]
    return [f"t,{column},x,y,z", *(row for together in zip(*rows, strict=True) for row in together)]


def cells(template, *columns):
    return [template.format(*row.split(",")) for row in lines("", *columns)]


def batches(size, batch):
    parts = (slice(first, first + size) for first in range(0, len(T), size))
    return [batch(int(MS[rows][0]), A[rows].tolist(), W[rows].tolist()) for rows in parts]


def points(rows):
    return [dict(zip("xyz", row, strict=True)) for row in rows]


SIX_AXES = {
    "legend in a line": ["# type: 1=ACC, 4=GYRO, 5=PRESSURE", *coded("type", (1, 4, 5))],
    "legend of letters": ["// A - accelerometer", "// G - gyroscope", *coded("sensor", "AG")],
    "legend for ids": ["Gyro: 20; Accel: 10", *coded("Sensor ID", (10, 20))],
    "legend in quotes": ['"0 = Acc"', '"1 = Gyro"', *coded("src", ("0.0", "1.0"))],
    "names in an unknown column": coded("what", ("acc", "gyro")),
    "legend in brackets": ["# Kind: 0 (accelerometer), 1 (gyroscope)", *coded("Kind", (0, 1))],
    "legend in prose": ["% 3 is the accelerometer, 5 the gyroscope", *coded("channel", (3, 5))],
    "legend in hex": ["# 0x01 = accel, 0x02 = gyro", *coded("id", ("0x01", "0x02"))],
    "codes under the accelerometer's names": [
        "# 0 = accelerometer, 1 = gyroscope",
        "t,type,ax,ay,az",
        *coded("", (0, 1))[1:],
    ],
    "numbered values": [
        "t,sensor,v0,v1,v2",
        *coded("", ("TYPE_ACCELEROMETER", "TYPE_GYROSCOPE"))[1:],
    ],
    "names without a header": coded("", ("ACC", "GYR"))[1:],
    "tuples as Python prints them": cells("{} ({}, {}, {}) ({}, {}, {})", T, A, W),
    "lists in quotes": ["t,acc,gyro", *cells('{},"[{}, {}, {}]","[{}, {}, {}]"', T, A, W)],
    "units with spaces": [
        "t," + xyz("a{x}", "g{x}"),
        *cells("{}" + ",{} m s-2" * 3 + ",{} rad s-1" * 3, T, A, W),
    ],
    "batches interleaved": [
        json.dumps(each)
        for each in batches(
            10, lambda t, a, w: {"t0": t, "acc": np.ravel(a).tolist(), "gyro": np.ravel(w).tolist()}
        )
    ],
    "batches that are only numbered": [
        json.dumps(
            {
                "sampleRate": 50,
                "data": batches(10, lambda t, a, w: {"seq": t // 200, "acc": a, "gyro": w}),
            }
        )
    ],
    "batches as Sensor Logger pushes them": [
        json.dumps(
            {
                "messageId": row // 9,
                "payload": [
                    {
                        "name": name,
                        "time": MS[row].item(),
                        "values": points(values[row : row + 1].tolist())[0],
                    }
                    for name, values in (("totalacceleration", A), ("gyroscope", W))
                ],
            }
        )
        for row in range(len(T))
    ],
    "columns as pandas writes them": [
        json.dumps(
            {
                name: dict(enumerate(column))
                for name, column in zip(NATIVE, np.c_[T, A, W].T.tolist(), strict=False)
            }
        )
    ],
    "records under their times": [
        json.dumps(
            {
                t: {"acc": a, "gyro": w}
                for t, a, w in zip(MS.tolist(), A.tolist(), W.tolist(), strict=True)
            }
        )
    ],
    "counts last": lines(
        "t," + xyz("acc{X} (g)", "gyr{X} (dps)", "acc{X} (raw)", "gyr{X} (raw)"),
        T,
        A_G,
        W_DEG,
        A_LSB,
        W_LSB,
    ),
    "counts as suffixes": lines(
        "t," + xyz("acc_{x}_lsb", "gyro_{x}_counts", "acc_{x}_mg", "gyro_{x}_dps"),
        T,
        A_LSB,
        W_LSB,
        A_G * 1000,
        W_DEG,
    ),
    "counts between": lines(
        "t," + xyz("A{X} [digit],A{X} [g]", "G{X} [digit],G{X} [dps]"),
        T,
        np.dstack([A_LSB, A_G]).reshape(-1, 6),
        np.dstack([W_LSB, W_DEG]).reshape(-1, 6),
    ),
    "tabs under commas": [
        "t, " + xyz("Accel {X}", "Gyro {X}"),
        *lines("", T, A, W, separator="\t"),
    ],
    "commas under tabs": ["t\t" + xyz("a{x}", "g{x}").replace(",", "\t"), *lines("", T, A, W)],
    "spaces in names": [
        "t " + xyz("Acc {X}", "Gyro {X}").replace(",", " "),
        *lines("", T, A, W, separator=" "),
    ],
    "typed names": [
        "# format: " + ",".join(["uint32(Micros)", xyz("float(Accel{X})", "float(Gyro{X})")]),
        *lines("", MS * 1000, A, W),
    ],
    "typed clock": lines("%long(SystemTimeMS)," + xyz("a{x}", "g{x}"), MS, A, W),
    "units close up": [
        "t;" + xyz("a{x}", "g{x}").replace(",", ";"),
        *cells("{}ms;{}g;{}g;{}g;{}°/s;{}°/s;{}°/s", MS, A_G, W_DEG),
    ],
    "units among spaces": [
        "t " + xyz("a{x}", "g{x}").replace(",", " "),
        *cells("{} s {} mg {} mg {} mg {} dps {} dps {} dps", T, A_G * 1000, W_DEG),
    ],
    "units in quotes": [
        "t," + xyz("a{x}", "g{x}"),
        *cells('{},"{} m/s²","{} m/s²","{} m/s²",{},{},{}', T, A, W),
    ],
    "batches of rows": [
        json.dumps(
            {"device": "a", "packets": batches(10, lambda t, a, w: {"ts": t, "acc": a, "gyro": w})}
        )
    ],
    "batches of columns": [
        json.dumps(each)
        for each in batches(
            3,
            lambda t, a, w: {
                "time": t,
                **dict(zip(xyz("a{x}", "g{x}").split(","), np.c_[a, w].T.tolist(), strict=True)),
            },
        )
    ],
    "batches by sensor": [
        json.dumps(
            {
                "data": [
                    each
                    for pair in batches(
                        4,
                        lambda t, a, w: (
                            {"acc": {"Timestamp": t, "ArrayAcc": points(a)}},
                            {"gyro": {"Timestamp": t, "ArrayGyro": points(w)}},
                        ),
                    )
                    for each in pair
                ]
            }
        )
    ],
    "rows under names": [
        json.dumps(
            {"columns": ["time", *xyz("a{x}", "g{x}").split(",")], "data": np.c_[T, A, W].tolist()}
        )
    ],
    "lines pasted with their fence and commas": [
        "```json",
        *(json.dumps(dict(zip(NATIVE, row, strict=False))) + "," for row in np.c_[T, A, W]),
        "```",
    ],
    "a last column that is empty": lines(
        "t," + xyz("Acc {X} (g)", "Gyro {X} (dps)") + ",Note", T, A_G, W_DEG, [""] * len(T)
    ),
    "bare rows": [json.dumps(np.c_[T, A, W].tolist())],
}


@pytest.mark.parametrize("name", SIX_AXES)
def test_columns(name, tmp_path):
    assert_same(read(save(tmp_path / "a.txt", SIX_AXES[name])), M, "accel gyro")


def test_numbered_accelerometers_are_positions_and_no_codes(tmp_path):
    text = lines("t,sensor,x,y,z", T, 0 * ROW + 1, A) + lines("", T, 0 * ROW + 2, A[:, ::-1])
    assert [r.position for r in load(save(tmp_path / "a.csv", text))] == ["1", "2"]


@pytest.mark.parametrize(
    ("template", "joiner"), [("{},sit,{},{},{},{};", ""), ("{}, sit, {}, {}, {}, {};", " ")]
)
def test_people_and_labels_before_the_time_without_a_header(template, joiner, tmp_path):
    text = [row for person in (33, 7) for row in cells(template, 0 * ROW + person, MS + 10**6, A)]
    text[80:83] = [joiner.join(text[80:83]), template.format(33, 0, 0, 0, 0)]
    found = load(save(tmp_path / "a.txt", text))
    assert [(r.person, r.labels[0]) for r in found] == [("33", "sit"), ("7", "sit")]
    assert_same(found[0], M, "accel")


@pytest.mark.parametrize(
    ("preamble", "rates"),
    [
        ("ODR: 1.6kHz", [1600]),
        ("Sample rate (kHz): 2", [2000]),
        ("sampling frequency = 1,000 Hz", [1000]),
        ("Fs 12,5 Hz", [12.5]),
        ("rate: 1 kS/s", [1000]),
        ("Logged at 200 SPS", [200]),
        ("25 samples/sec", [25]),
        ("Samples per second: 104", [104]),
        ("samplingRate: 52", [52]),
        ("sampling_rate_hz: 52", [52]),
        ("Sample period = 0.01 s", [100]),
        ("dt: 2500 µs", [400]),
        ("interval_ms: 8", [125]),
        ("One sample every 40ms", [25]),
        ("10 ms per sample", [100]),
        ("Mag: 10 Hz, Acc: 100 Hz, Gyro: 100 Hz", [100]),
        ("Barometer sampling rate: 1 Hz\nIMU sampling rate: 200 Hz", [200]),
        ("GPS update rate 5 Hz; sample rate 50 Hz", [50]),
        ("[Magnetometer]\nrate = 20\n[Accelerometer]\nrate = 60", [60]),
        ("Accelerometer ODR: 416 Hz\nLogging rate: 50 Hz", [50]),
        ("Low-pass filter at 20 Hz\nSample rate: 100 Hz, low-pass 42 Hz", [100]),
        ("Accelerometer rate: 100 Hz\nGyroscope rate: 200 Hz", [100, 200]),
        ("Sample Rate,50", [50]),
        ("Sampling interval [s]: 2.0e-2", [50]),
        ("Sample rate: 20 ms", [50]),
        ("Sample rate: 1/50 s", [50]),
        ("Sample rate: 50 Hz (magnetometer: 20 Hz)", [50]),
        ("20 Hz magnetometer, 50 Hz accelerometer", [50]),
        ("mag_odr=10 acc_odr=50 gyr_odr=50", [50]),
        ('{"mag_rate": 20, "sample_rate": 50}', [50]),
        ("Magnetometer: range 4 gauss, sample rate 20 Hz", []),
        ("mains 60 Hz\none row per 20 ms", [50]),
        ("BLE connection interval: 7.5 ms\n50 Hz", [50]),
        ("Gyro output rate: 1 kHz, sample rate: 50 Hz", [1000, 50]),
        ("Magnetometer sample rate: 20 Hz", []),
        ("Interval: 20\nMeasurement Period: 216 Hours\nBaud rate: 9600\nHeart rate: 72", []),
        ("Start time: 10:20:00\nDuration: 30 s\nEpoch Period (hh:mm:ss) 00:00:00", []),
    ],
)
def test_a_rate_is_stated(preamble, rates):
    assert stated_rates(preamble, "walk.csv", {"accel", "gyro"}) == pytest.approx(rates)


def test_a_sensors_own_file_takes_its_own_rate(tmp_path):
    preamble = ["Accelerometer: 25 Hz", "Gyroscope: 50 Hz"]
    save(tmp_path / "a_acc.csv", preamble + lines("x,y,z", A[::2]))
    save(tmp_path / "a_gyro.csv", preamble + lines("x,y,z", W))
    np.testing.assert_allclose(read(tmp_path).gyro, W[:-1])
    assert read(save(tmp_path / "b_1kHz.txt", lines("ax,ay,az", A))).rate == pytest.approx(1000)


@pytest.mark.parametrize("every", [2, 5, 16])
def test_a_counter_may_count_other_packets_too(every, tmp_path):
    text = lines("Packet number,ax,ay,az", (ROW + ROW // every + 65_400) % 65_536, A)
    assert_same(read(save(tmp_path / "a.csv", text), rate=50), M, "accel")


@pytest.mark.parametrize("share", [0.05, 0.3])
def test_packets_that_were_lost_stay_lost(share, tmp_path):
    kept = np.random.default_rng(0).random(len(M)) > share
    text = lines("Packet number,ax,ay,az", ROW[kept], A[kept])
    assert_same(read(save(tmp_path / "a.csv", text), rate=50), M.rows(kept), "accel")


def labelled(folder, labels, encoding):
    column = np.repeat(labels, len(M) // len(labels))
    return save(folder / "a.csv", lines("time,ax,ay,az,label", T, A, column), encoding)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("gbk", "走路 挥手"),
        ("gbk", "上楼 下楼"),
        ("big5", "跑步 揮手"),
        ("cp932", "歩く ジャンプ"),
        ("cp932", "しゃがむ"),
        ("cp949", "걷기 박수"),
        ("cp1251", "Сидя Махи"),
        ("cp1253", "τρέξιμο"),
        ("cp1250", "leżenie"),
        ("cp1250", "běh chůze"),
        ("cp1254", "koşu"),
        ("cp1252", "Rückwärts"),
        ("cp1252", "natação"),
        ("koi8_r", "бег ходьба"),
        ("euc_jp", "歩行 走行"),
        ("cp1255", "הליכה"),
    ],
)
def test_a_code_page_is_settled_by_words_that_we_know(encoding, words, tmp_path):
    for labels in (words.split(), words.split()[::-1]):
        assert list(dict.fromkeys(read(labelled(tmp_path, labels, encoding)).labels)) == labels


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("gbk", "挥手 点头"),
        ("cp949", "박수 인사"),
        ("cp1251", "махи хлопки"),
        ("cp1253", "κύμα"),
        ("big5", "揮手"),
        ("cp1250", "cvičení"),
        ("cp1250", "stać"),
    ],
)
def test_other_words_are_never_guessed_at(encoding, words, tmp_path):
    try:
        assert set(read(labelled(tmp_path, words.split(), encoding)).labels) == set(words.split())
    except AnywearError as refusal:
        assert "--encoding" in str(refusal) and words.split()[0] in str(refusal)


def test_a_code_page_does_not_matter_where_its_text_does_not(tmp_path):
    text = ["# махи, махи", *lines("t," + xyz("Acc {X} (g)", "Gyro {X} (°/s)"), T, A_G, W_DEG)]
    assert_same(read(save(tmp_path / "a.csv", text, "cp1251")), M, "accel gyro")


@pytest.mark.parametrize("junk", [b"\xfe", b"\x80\x81", b"#"])
@pytest.mark.parametrize(("row", "at"), [(0, 8), (1, 1), (30, 12)])
def test_a_stray_byte_costs_a_row_of_a_file_without_a_header(junk, row, at, tmp_path):
    text = [line.encode() for line in lines("", T + 1.01, A, W)]
    text[row] = text[row][:at] + junk + text[row][at:]
    (tmp_path / "a.csv").write_bytes(b"\n".join([*text, b""]))
    assert_same(read(tmp_path / "a.csv"), M.rows(row != ROW), "accel gyro")


@pytest.mark.parametrize("slip", [b"\xa7\xf3walk", b"w\xe4lk", b"wak", b"\xff\xfe\xfd"])
@pytest.mark.parametrize("row", [0, 70, 149])
def test_a_damaged_label_makes_no_class(slip, row, tmp_path):
    text = [
        line.encode() for line in lines("time,ax,ay,az,label", T, A, ["walk"] * 150 + ["走"] * 150)
    ]
    text[1 + row] = text[1 + row].replace(b"walk", slip)
    (tmp_path / "a.csv").write_bytes(b"\n".join([*text, b""]))
    found = read(tmp_path / "a.csv")
    assert list(found.labels) == ["walk"] * 150 + ["走"] * 150 and noted(found, "1 damaged label")


@pytest.mark.parametrize("cell", ["({})", "{}-", "－{}"])
def test_other_ways_to_write_a_minus(cell, tmp_path):
    text = lines("t,ax,ay,az", T, A)
    text[99] = f"{T[98]},{cell.format(1.25)},{A[98, 1]},{A[98, 2]}"
    assert read(save(tmp_path / "a.csv", text)).accel[98, 0] == -1.25


def test_a_label_on_one_row_may_be_an_event(tmp_path):
    labels = np.where(ROW == 70, "tap", "idle")
    assert list(
        read(save(tmp_path / "a.csv", lines("t,ax,ay,az,label", T, A, labels))).labels
    ) == list(labels)


@pytest.mark.parametrize("column", ["File name", "take"])
def test_a_column_names_takes_where_the_clock_starts_again(column, tmp_path):
    path = save(tmp_path / "a.csv", lines(f"{column},t,ax,ay,az", ROW // 100, T % 2, A))
    assert [len(r) for r in load(path)] == [100] * 3
    assert len(read(save(path, lines(f"{column},t,ax,ay,az", ROW // 100, T, A)))) == 300
