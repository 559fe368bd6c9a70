"""The runs whose output the first release fixed. Each names files in the folder it runs in."""

import shutil
from dataclasses import replace

from anywear.recordings import write_native
from tests import arm, exercises
from tests.limb import two_units, write_folder
from tests.paths import FIXTURES
from tests.signing import made_up_signs

RELEASE = FIXTURES / "release-1"
TAKE = "take.@wrist.csv.gz take.@ankle.csv.gz"

PREDICTIONS = {
    "built-in": "--model built-in-1.model exercises.csv limb.csv.gz brief.csv.gz",
    "built-in unsmoothed": "--model built-in-1.model --no-smooth exercises.csv",
    "activities": "--model activity-1.model exercises.csv limb.csv.gz",
    "gestures": "--model gestures-1.model gestures.csv.gz",
    "gestures beside activities": "--model beside-1.model gestures.csv.gz",
    "signs": "--model signs-1.model signs.csv.gz",
    "fixed units": f"--model fixed-1.model {TAKE}",
    "interchangeable units": f"--model interchangeable-1.model {TAKE} limb.csv.gz",
    "scheme-2": f"--model scheme-2-1.model {TAKE}",
    "scheme-3": f"--model scheme-3-1.model {TAKE}",
}
QUICK = "--classifier lda --budget 3KB --window 3 --seeds 1"
EVALUATIONS = {
    "activities": f"limbs --position wrist {QUICK}",
    "given model": "limbs --model built-in-1.model --seeds 1",
    "gestures": "arms --gestures",
    "signs": "hands --folds 2",
    "units": f"limbs --units interchangeable {QUICK}",
}


def lay_out(folder):
    for file in (*FIXTURES.glob("*.model"), *RELEASE.glob("*.model"), *RELEASE.glob("*.gz")):
        shutil.copy(file, folder)
    own = [replace(each, labels=None) for each in exercises.everything() if each.person == "p1"]
    joined = [each.rows(slice(100, 700)) for each in own]
    for number, each in enumerate(joined):
        write_native(replace(each, time=each.time + 20 * number), folder / "part.csv", True)
        header, rows = (folder / "part.csv").read_text().split("\n", 1)
        with (folder / "exercises.csv").open("a") as file:
            file.write(rows if number else f"{header}\n{rows}")
    write_folder(folder / "limbs", two_units(("ann", "bo"), seconds=9))
    for name, recordings in (("arms", arm.repetitions()), ("hands", made_up_signs(2, 6, 3, 200))):
        for number, each in enumerate(recordings):
            person = "ben" if name == "hands" and number >= 6 else "ann"
            path = folder / name / person / f"{each.labels[0]}.{number}.csv"
            write_native(replace(each, labels=None), path)
    return folder
