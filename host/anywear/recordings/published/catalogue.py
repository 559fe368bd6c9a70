"""Where each public data set comes from, and on what terms."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DataSet:
    name: str
    contents: str
    credit: str
    licence: str
    page: str
    zip_url: str | None = None  # only where the licence allows copies


DATA_SETS = {
    each.name: each
    for each in (
        DataSet(
            "dsads",
            "Daily and Sports Activities (DSADS): 19 activities, 8 people, 5 units, 25 Hz",
            "Barshan and Altun",
            "CC BY 4.0",
            "https://doi.org/10.24432/C5C59F",
            "https://archive.ics.uci.edu/static/public/256/daily+and+sports+activities.zip",
        ),
        DataSet(
            "motionsense",
            "MotionSense: 6 activities, 24 people, a phone in a pocket, 50 Hz",
            "Malekzadeh et al.",
            "MIT",
            "https://github.com/mmalekzadeh/motion-sense",
            "https://github.com/mmalekzadeh/motion-sense/raw/master/data/A_DeviceMotion_data.zip",
        ),
        DataSet(
            "sp_sw_har",
            "sp-sw-har: 5 activities in continuous runs, 23 people, phone and watch, 100 Hz",
            "Matey-Sanz, Casteleyn and Granell",
            "CC BY 4.0",
            "https://doi.org/10.1016/j.dib.2023.109809",
            "https://github.com/GeoTecINIT/sp-sw-har-dataset/archive/HEAD.zip",
        ),
        DataSet(
            "broad",
            "BROAD: orientation trials with optical ground truth, 286 Hz",
            "Laidig et al.",
            "CC BY 4.0",
            "https://doi.org/10.3390/data6070072",
            "https://github.com/dlaidig/broad/archive/HEAD.zip",
        ),
        DataSet(
            "perneel",
            "Perneel: 7 activities, 9 people, wrist, thigh and ankle, 100 Hz",
            "S. Perneel, KU Leuven",
            "none stated",
            "https://github.com/simonperneel/MAI-Thesis-HAR",
        ),
        DataSet(
            "utd_mhad",
            "UTD-MHAD: 27 gestures, 8 people, wrist or thigh with a skeleton, 50 Hz",
            "Chen, Jafari and Kehtarnavaz",
            "not verified",
            "https://personal.utdallas.edu/~kehtar/UTD-MHAD.html",
        ),
        DataSet(
            "lis_myo",
            "Italian Sign Language: 26 letters, 30 times each, EMG and IMU, 200 Hz",
            "Pacifici et al.",
            "research and education only",
            "https://doi.org/10.1016/j.dib.2020.106455",
        ),
    )
}
