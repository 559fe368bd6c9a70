"""Files in the shapes that apps and loggers give them."""

import json
import zipfile

import numpy as np
import pytest

from anywear.recordings import load
from anywear.support.errors import AnywearError
from tests.exports import G, assert_same, lines, motion, noted, read, save, stamps

M = motion()
T, A, W, B = M.time, M.accel, M.gyro, M.mag
A_G, W_DEG = A / G, np.degrees(W)
MS, ROW = np.rint(T * 1000).astype(int), np.arange(len(T))
EPOCH_MS, EPOCH_NS = 1_709_636_398_000 + MS, 1_709_636_398_000_000_000 + MS * 1_000_000
GRAVITY = A * G / np.linalg.norm(A, axis=1, keepdims=True)
ZERO = np.zeros(len(T), int)
ALL, SIX, THREE = "accel gyro mag", "accel gyro", "accel"


def xyz(*patterns, separator=","):
    return separator.join(p.format(x=axis, X=axis.upper()) for p in patterns for axis in "xyz")


def pairs(template, *columns):
    return [template.format(*row.split(",")) for row in lines("", *columns)]


TOOLS = {
    "ngimu": (ALL, lines(
        "Time (s),"
        + xyz("Gyroscope {X} (deg/s)", "Accelerometer {X} (g)", "Magnetometer {X} (uT)"),
        T, W_DEG, A_G, B)),
    "x-imu3": (SIX, lines(
        "Timestamp (us)," + xyz("Gyroscope {X} (deg/s)", "Accelerometer {X} (g)"),
        MS * 1000 + 392_093_562, W_DEG, A_G)),
    "xsens mt": (ALL, ["// Start Time: 0", "// Sample rate: 50.0Hz", *lines(
        "Counter\t" + xyz("Acc_{X}", "FreeAcc_{X}", "Gyr_{X}", "Mag_{X}", separator="\t"),
        (ROW + 65_400) % 65_536, A, A - GRAVITY, W, B / 50, separator="\t")]),
    "xsens mti": (SIX, lines(
        "PacketCounter,SampleTimeFine," + xyz("Acc_{X}", "Gyr_{X}"), ROW, MS * 10 + 777, A, W)),
    "movella dot": (ALL, ["sep=,", "DeviceTag:,LF-3,,,", "OutputRate:,50Hz,,,", "", *lines(
        "PacketCounter,SampleTimeFine," + xyz("Euler_{X}", "Acc_{X}", "Gyr_{X}", "Mag_{X}"),
        ROW, (MS * 1000 + 2**32 - 10**6) % 2**32, B, A, W_DEG, B / 50, separator=", ")]),
    "shimmer": (ALL, [
        '"sep=\t"',
        "Shimmer_8665_TimestampSync_Unix_CAL\t" + xyz(
            "Shimmer_8665_Accel_LN_{X}_CAL", "Shimmer_8665_Gyro_{X}_CAL",
            "Shimmer_8665_Mag_{X}_CAL", separator="\t") + "\t",
        "ms\t" + xyz("m/(s^2)", "deg/s", "local_flux", separator="\t") + "\t",
        *lines("", EPOCH_MS, A, W_DEG, B / 50, [""] * len(T), separator="\t")]),
    "witmotion": (ALL, lines(
        "time\tDeviceName\t"
        + xyz("Acc{X}(g)", "As{X}(°/s)", "Angle{X}(°)", "H{X}(uT)", separator="\t"),
        stamps(T, "%Y-%m-%d %H:%M:%S:{ms}"), ["WT901(00:0C)"] * len(T), A_G, W_DEG, B, B,
        separator="\t")),
    "physics toolbox": (ALL, lines(
        "time," + xyz("gF{x}", "a{x}", "w{x}", "B{x}") + ",", T, A_G, A - GRAVITY, W, B)),
    "sensorlog": (SIX, lines(
        "loggingTime(txt),loggingSample(N),accelerometerTimestamp_sinceReboot(s),"
        + xyz("accelerometerAcceleration{X}(G)") + ",gyroTimestamp_sinceReboot(s),"
        + xyz("gyroRotation{X}(rad/s)", "motionUserAcceleration{X}(G)", "motionGravity{X}(G)"),
        stamps(T * 1.01, "%Y-%m-%d %H:%M:%S.{ms} +0200"), ROW, T + 62_608, -A_G, T + 62_608, W,
        (GRAVITY - A) / G, -GRAVITY / G)),
    "core motion": (SIX, lines(
        "timestamp," + xyz("gravity.{x}", "rotationRate.{x}", "userAcceleration.{x}"),
        T, -GRAVITY / G, W, (GRAVITY - A) / G)),
    "androsensor": (ALL, lines(
        xyz("ACCELEROMETER {X} (m/s²)", "GRAVITY {X} (m/s²)", "GYROSCOPE {X} (rad/s)",
            "MAGNETIC FIELD {X} (μT)", separator=";")
        + ";Time since start in ms ;YYYY-MO-DD HH-MI-SS_SSS",
        A, GRAVITY, W, B, MS, stamps(T, "%Y-%m-%d %H:%M:%S:{ms}"), separator=";")),
    "openlog artemis": (ALL, lines(
        "rtcDate,rtcTime," + xyz("a{X}", "g{X}", "m{X}") + ",imu_degC,output_Hz,",
        stamps(T, "%m/%d/%Y"), [s[:-1] for s in stamps(T, "%H:%M:%S.{ms}")], A_G * 1000, W_DEG, B,
        ZERO, ZERO)),
    "actigraph raw": (THREE, [
        "--- Data File Created By ActiGraph GT3X+ date format M/d/yyyy at 50 Hz  Filter Normal ---",
        "Start Time 09:06:00", "Epoch Period (hh:mm:ss) 00:00:00", "-" * 50,
        *lines(xyz("Accelerometer {X}"), A_G)]),
    "geneactiv": (THREE, [
        "Device Type,GENEActiv   ", "Measurement Frequency,50.0 Hz", *[""] * 50,
        "Sensor type,MEMS accelerometer x-axis", "Range,-8 to 8", "Units,g",
        *lines("", stamps(T, "%Y-%m-%d %H:%M:%S:{ms}"), A_G, ZERO + 388, ZERO, ZERO + 26)]),
    "axivity ax3": (THREE, lines("", stamps(T), A_G)),
    "axivity ax6": (SIX, lines("", stamps(T), A_G, W_DEG)),
    "edge impulse csv": (SIX, lines("timestamp," + xyz("acc{X}", "gyr{X}"), MS, A, W_DEG)),
    "ros": (SIX, lines(
        "%time,field.header.seq," + xyz(
            "field.orientation.{x}", "field.angular_velocity.{x}", "field.linear_acceleration.{x}"),
        EPOCH_NS, ROW, B, W, A)),
    "euroc": (SIX, lines(
        "#timestamp [ns]," + xyz("w_RS_S_{x} [rad s^-1]", "a_RS_S_{x} [m s^-2]"), EPOCH_NS, W, A)),
    "st": (ALL, lines(
        "T [ms]," + xyz("Acc{X} [mg]", "Gyro{X} [mdps]", "Mag{X} [mgauss]"),
        MS, A_G * 1000, W_DEG * 1000, B * 10)),
    "unit suffixes": (SIX, lines(
        "t_us," + xyz("acc_{x}_mg", "gyro_{x}_dps"), MS * 1000, A_G * 1000, W_DEG)),
    "witmotion in chinese": (SIX, lines(
        "时间," + xyz("加速度{X}(g)", "角速度{X}(°/s)", "角度{X}(°)"), stamps(T), A_G, W_DEG, B)),
    "units alone": (SIX, lines("t," + xyz("Ускорение {X} (g)", "Вращение {X} (rad/s)"), T, A_G, W)),
    "axis first": (SIX, lines("millis," + xyz("{x}acc", "{x}gyro"), MS, A, W)),
    "header in two rows": (SIX, [
        ",Gyroscope,,,Accelerometer,,", *lines("Time,X,Y,Z,X,Y,Z", T, W, A)]),
    "commented header": (SIX, lines("# t ax ay az gx gy gz", T, A, W, separator="   ")),
    "row numbers unnamed": (THREE, lines("time,ax,ay,az", ROW + 1, T, A)),
    "a row for each sensor": (SIX, ["timestamp,sensor,x,y,z", *sorted(
        lines("", EPOCH_MS, ["ACC"] * len(T), A) + lines("", EPOCH_MS, ["GYRO"] * len(T), W)
        + lines("", EPOCH_MS, ["ORIENTATION"] * len(T), B))]),
    "serial monitor": (SIX, [
        "10:59:57.100 -> Started", "10:59:57.200 -> aX,aY,aZ,gX,gY,gZ",
        *(f"{s} -> {row}" for s, row in zip(
            stamps(T, "%H:%M:%S.{ms}"), lines("", A_G, W_DEG), strict=True))]),
    "serial plotter": (SIX, pairs("t:{},ax:{},ay:{},az:{},gx:{},gy:{},gz:{}", MS, A_G, W_DEG)),
    "sketch": (SIX, ["MPU6050 Found!", *pairs(
        "Time: {} ms\nAcceleration X: {}, Y: {}, Z: {} m/s^2\nRotation X: {}, Y: {}, Z: {} rad/s\n",
        MS, A, W)]),
    "json lines": (SIX, pairs(
        '{{"t":{},"accel":[{},{},{}],"gyro":{{"x":{},"y":{},"z":{}}}}}', T, A, W)),
    "json columns": (THREE, [json.dumps(
        {"sample_rate": 50, "ax": list(A[:, 0]), "ay": list(A[:, 1]), "az": list(A[:, 2])})]),
    "edge impulse json": (THREE, [json.dumps({"payload": {
        "interval_ms": 20, "values": A.tolist(),
        "sensors": [{"name": f"acc{axis}", "units": "m/s2"} for axis in "XYZ"]}})]),
}  # fmt: skip


@pytest.mark.parametrize("tool", TOOLS)
def test_an_export_is_read_in_our_frame_and_units(tool, tmp_path):
    sensors, text = TOOLS[tool]
    assert_same(read(save(tmp_path / "export.txt", text)), M, sensors)


def sensor_logger(folder, platform, standardised="false"):
    sign = -1 if platform == "ios" and standardised == "false" else 1
    files = {"Accelerometer": sign * (A - GRAVITY), "Gravity": sign * GRAVITY, "Gyroscope": W}
    files |= {"GyroscopeUncalibrated": W + 0.1, "AccelerometerUncalibrated": sign * A + 0.3}
    if platform == "android":
        files |= {"TotalAcceleration": A, "Gravity": GRAVITY + 0.1}
    for name, values in files.items():
        save(
            folder / f"{name}.csv",
            lines("time,seconds_elapsed,z,y,x", EPOCH_NS, T, values[:, ::-1]),
        )
    save(
        folder / "Metadata.csv",
        ["version,platform,standardisation", f"3,{platform},{standardised}"],
    )
    save(
        folder / "Location.csv", lines("time,seconds_elapsed,latitude,longitude", EPOCH_NS, T, T, T)
    )
    save(folder / "Annotation.csv", [])
    save(folder / "quaternion.csv", lines("Time (s),W,X,Y,Z", T, ZERO, GRAVITY / G))
    return folder


@pytest.mark.parametrize("made_by", [("ios",), ("ios", "true"), ("android",)])
def test_sensor_logger_has_one_sign_on_every_platform(made_by, tmp_path):
    folder = sensor_logger(tmp_path / "walk", *made_by)
    with zipfile.ZipFile(tmp_path / "walk.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, path.name)
    for path in (folder, tmp_path / "walk.zip"):
        assert_same(found := read(path), M, SIX)
        assert set(found.labels) == {"walk"}
        assert not noted(found, "passed over")


def test_sensor_logger_as_json(tmp_path):
    records = [{"sensor": "Metadata", "platform": "ios"}] + [
        {"sensor": name, "time": str(ns), "seconds_elapsed": t, "z": z, "y": y, "x": x}
        for name, values in {
            "Accelerometer": GRAVITY - A,
            "Gravity": -GRAVITY,
            "Gyroscope": W,
        }.items()
        for ns, t, (x, y, z) in zip(EPOCH_NS, T, values, strict=True)
    ]
    assert_same(read(save(tmp_path / "walk.json", [json.dumps(records)])), M, SIX)


def test_sensor_logger_without_its_other_files_is_not_guessed_at(tmp_path):
    folder = sensor_logger(tmp_path, "ios")
    with pytest.raises(AnywearError, match=r"gravity was removed.*whole Sensor Logger folder"):
        load(folder / "Accelerometer.csv")
    (folder / "Metadata.csv").unlink()
    with pytest.raises(AnywearError, match="--accel-sign"):
        load(folder)
    assert_same(read(folder, accel_sign=-1), M, SIX)


def test_phyphox_is_cut_to_the_time_that_both_sensors_ran(tmp_path):
    fine = motion(rate=200)
    for name, unit, rows, values in (
        ("Accelerometer", "m/s^2", slice(0, None, 4), fine.accel),
        ("Linear Accelerometer", "m/s^2", slice(0, None, 4), fine.accel * 0.01),
        ("Gyroscope", "rad/s", slice(1, 600, 4), fine.gyro),
    ):
        header = '"Time (s)";' + xyz(f'"{{X}} ({unit})"', separator=";")
        save(tmp_path / f"{name}.csv", lines(header, fine.time[rows], values[rows], separator=";"))
    save(tmp_path / "meta" / "device.csv", ['"property";"value"', '"version";"1.1"'])
    found = read(tmp_path)
    assert found.duration == pytest.approx(3, abs=0.05)
    np.testing.assert_allclose(found.gyro[1:-1], W[1 : len(found) - 1], atol=0.03)
    assert noted(found, "the rest is left out") and not noted(found, "passed over")


def test_metawear_files_are_joined_on_epoch_time_not_elapsed_time(tmp_path):
    for name, unit, rows, values in (
        ("Accelerometer_25.000Hz", "g", slice(50, None, 2), A_G),
        ("Gyroscope_50.000Hz", "deg/s", slice(None), W_DEG),
    ):
        save(
            tmp_path / f"bench_MetaWear_2019-01-11T16.10.08.270_C42732BE255C_{name}_1.4.4.csv",
            lines(
                "epoch (ms),time (01:00),elapsed (s)," + xyz(f"{{x}}-axis ({unit})"),
                EPOCH_MS[rows], stamps(T[rows]), T[rows] - T[rows][0], values[rows],
            ),
        )  # fmt: skip
    found = read(tmp_path)
    np.testing.assert_allclose(found.gyro, W[50:-1], atol=1e-6)
    np.testing.assert_allclose(found.accel[::2], A[50::2], atol=1e-6)
    assert set(found.labels) == {"bench"}


def test_an_arduino_dump_asks_for_its_rate_and_keeps_its_repetitions(tmp_path):
    text = lines(xyz("a{X}", "g{X}"), A_G, W_DEG)
    path = save(tmp_path / "flex.csv", [*text[:101], "", *text[101:201], "", *text[201:], ""])
    with pytest.raises(AnywearError, match="--rate"):
        load(path)
    found = read(path, rate=50)
    assert [(label, rows.start) for label, rows in found.spans()] == [
        ("flex", r) for r in (0, 100, 200)
    ]
    np.testing.assert_allclose(found.gyro, W, atol=1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            lines("Time (s)," + xyz("Linear Acceleration {x} (m/s^2)"), T, A - GRAVITY),
            "Acceleration with g",
        ),
        (lines("time,ax,ay,az,aT", T, A - GRAVITY, T), "gravity was removed"),
        (
            lines("SampleTimeFine," + xyz("Euler_{X}", "FreeAcc_{X}"), MS, B, A),
            "no raw acceleration",
        ),
        (
            lines("TimeStamp,axis1,axis2,axis3,steps", stamps(ROW), ROW, ROW, ROW, ROW),
            "counts per epoch",
        ),
        (lines("time,gx,gy,gz", T, W), "no acceleration"),
        (lines("time,ax,ay,gx,gy,gz", T, A[:, :2], W), "no az"),
        (lines("time,red,green,blue", T, A), "--columns"),
        (lines("", T, A, T), "--columns"),
        (lines("", T, A, B), "--columns"),
        (lines("", T, W, A), "--columns"),
        ([line.replace(".", ",") for line in lines("time,ax,ay,az", T + 0.001, A)], "semicolons"),
        (["time,ax,ay,az"], "no samples"),
        (["time,ax,ay,az", "0,0,0,9.8"], "fewer than two"),
        (['{"payload": {"values": [[1, 2'], "not valid JSON"),
        ([], "empty"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(text, message, tmp_path):
    with pytest.raises(AnywearError, match=rf"export\.csv: .*{message}"):
        load(save(tmp_path / "export.csv", text))


def test_columns_can_be_named(tmp_path):
    path = save(tmp_path / "raw.txt", lines("", ZERO, M.labels, EPOCH_NS, W, A))
    columns = ("-", "label", "time", "gx", "gy", "gz", "ax", "ay", "az")
    assert_same(read(path, columns=columns), M, SIX, labels=True)


def test_units_and_people_in_one_file_are_kept_apart(tmp_path):
    other = motion(seed=1)
    header = "subject,time," + xyz("wrist_acc_{x}", "ankle_acc_{x}", "ankle_gyro_{x}")
    text = lines(header, ["ann"] * len(T), T, A, other.accel, other.gyro)
    found = load(save(tmp_path / "all.csv", text + [row.replace("ann", "bob") for row in text[1:]]))
    assert [(r.person, r.position) for r in found] == [
        (person, position) for person in ("ann", "bob") for position in ("wrist", "ankle")
    ]
    assert_same(found[2], M, THREE)
    assert_same(found[3], other, SIX)


def test_a_watch_in_a_phones_export_is_read_when_given_alone(tmp_path):
    folder = sensor_logger(tmp_path, "ios")
    header = "time,seconds_elapsed," + xyz("rotationRate{X}", "gravity{X}", "acceleration{X}")
    save(folder / "WristMotion.csv", lines(header, EPOCH_NS, T, W, -GRAVITY / G, (GRAVITY - A) / G))
    assert noted(read(folder), "WristMotion.csv")
    assert_same(read(folder / "WristMotion.csv"), M, SIX)


def test_a_gyroscope_without_axes_is_pointed_out(tmp_path):
    text = lines("time,ax,ay,az,gyro_yaw,gyro_pitch,gyro_roll", T, A, W)
    assert noted(read(save(tmp_path / "a.csv", text)), "gyro_yaw")
