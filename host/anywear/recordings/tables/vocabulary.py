"""The words that column names and file names are made of."""

import re
import unicodedata
from functools import lru_cache

_WORDS = {
    "accel": "acc accl acce accel accels accelero acceleration accelerations accelerometer "
    "accelerometers acceleromter gforce beschleunigung acelerometro aceleracion accelerometre "
    "加速度",
    "gyro": "gyr gyro gyros gyroscope gyroscopes gyrometer gyroskop giroscopio giro omega "
    "rotationrate rotrate angularvelocity angularrate angularspeed angvel angrate drehrate "
    "角速度",
    "mag": "mag magn magnet magneto magnetic magnetometer magnetometers compass magnetfeld "
    "magnetometro 磁场",
    "gravity": "grav gravity",
    "linear": "lin linear user free body dynamic earth world global without",
    "total": "total with including",
    "second_best": "uncal uncalibrated raw filtered filt smoothed smooth high highg ln "
    "lsb counts adc digits",
    "motion": "imu inertial",
    "axis": "x y z",
    "time": "time times timestamp timestamps stamp ts datetime epoch unix utc clock zeit "
    "zeitstempel tiempo temps tempo tijd czas zaman 时间 時間 時刻 время",
    "elapsed": "elapsed relative rel uptime runtime chrono",
    "date": "date datum day fecha",
    "counter": "counter count packet sample samples index idx frame seq sequence tick ticks",
    "derived": "mean avg std sd var variance covariance cov min max rms bias offset drift error "
    "accuracy status delta diff jerk angle angular euler quat quaternion orientation "
    "attitude position zone duration interval period",
    "filler": "axis sensor sensors data value values val cal calibrated field motion rotation "
    "rate of in since start reboot boot logging wr out log sync fine rtc header number no "
    "array batch readings items payload meas",
}
KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
# They tell a folder of one activity from a person's, and one code page from another.
_ACTIVITY_WORDS = (
    "walk run jog sit stand lie lying laying stairs upstairs downstairs cycle bike jump idle "
    "still rest sleep fall squat climb swim wave clap punch shake circle swipe pushup lunge "
    "curl press plank situp jumpingjack burpee deadlift kick throw triangle square zigzag "
    "gehen laufen rennen sitzen stehen liegen springen treppe marche marcher courir assis debout "
    "caminar andar correr sentado saltar camminare correre seduto lopen wandelen zitten staan "
    "הליכה ריצה مشي جري ركض ėjimas bėgimas "
    "ходьба бег стоя сидя лежа стояние сидение прыжки покой лестница шаг падение велосипед "
    "біг хода ходіння стрибки ходене бягане περπάτημα τρέξιμο βάδισμα στάση κάθισμα "
    "chód chodzenie leżenie běh chůze stání ležení yürüme yürüyüş koşu koşma zıplama "
    "futás séta állás ülés trčanje ležanje"
)
_ACTIVITIES = frozenset(_ACTIVITY_WORDS.split())
_UNSPACED = re.compile(
    "跑步|走路|步行|行走|站立|静止|靜止|坐下|坐着|上楼|下楼|上樓|下樓|跳跃|跳躍|骑车|跌倒|"
    "歩行|歩く|走る|走行|立つ|座る|階段|걷기|달리기|뛰기|서기|앉기|계단|정지|점프|เดิน|วิ่ง"
)
SENSORS = ("accel", "gyro", "mag", "gravity")

_PIECES = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|[^\W\d_A-Za-z]+")
_PAIRS = {("g", "force"), ("ang", "vel"), ("ang", "rate"), ("rot", "rate"), ("rotation", "rate")}
_PAIRS |= {("angular", second) for second in ("velocity", "rate", "speed")} | {("high", "g")}
_LONGEST_RUN = 60


def activity_in(name: str) -> str | None:
    """The everyday activity that a name gives, as a word of ours."""
    for word in re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()):
        forms = [word, *(word.removesuffix(end) for end in ("s", "ing", f"{word[-4:-3]}ing"))]
        forms.append(word.removesuffix("ing") + "e")
        if found := next((form for form in forms if form in _ACTIVITIES), None):
            return found
    return unspaced[0] if (unspaced := _UNSPACED.search(name)) else None


def words(name: str) -> list[str]:
    """`accelX`, `ACCELX` and `accel_x` all give `accel` and `x`."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    found: list[str] = []
    for run in re.findall(r"[^\W_]+", plain):
        pieces = [run] if _split(run.lower()) else _PIECES.findall(run)
        for word in (w for piece in pieces for w in _split(piece.lower()) or [piece.lower()]):
            if found and (found[-1], word) in _PAIRS:
                found[-1] += word
            else:
                found.append(word)
    return found


@lru_cache(maxsize=4096)
def _split(run: str) -> tuple[str, ...] | None:
    """The known words that spell `run`, longest first."""
    if run in KINDS:
        return (run,)
    for end in range(len(run) - 1 if len(run) < _LONGEST_RUN else 0, 0, -1):
        if run[:end] in KINDS and (rest := _split(run[end:])):
            return (run[:end], *rest)
    return None
