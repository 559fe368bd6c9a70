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
    is_second_hand: bool = False  # the licence is as others report it, not as read at `page`
    needs_converting: bool = False  # no reader knows the publisher's layout

    @property
    def terms(self) -> str:
        return self.licence + ", as others report it" * self.is_second_hand

    @property
    def citation(self) -> str:
        return f"{self.credit}, {self.page} ({self.terms})"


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
        DataSet(
            "wisdm",
            "WISDM: 18 activities, most of them hand work, 51 people, a watch, 20 Hz",
            "G. Weiss",
            "CC BY 4.0",
            "https://doi.org/10.24432/C5HK59",
            is_second_hand=True,
            needs_converting=True,
        ),
        DataSet(
            "fallalld",
            "FallAllD: walking, running, stairs and transit, 15 people, neck, waist and wrist",
            "Saleh, Abbas and Le Bouquin Jeannès",
            "CC BY 4.0",
            "https://doi.org/10.21227/bnya-mn34",
            is_second_hand=True,
            needs_converting=True,
        ),
        DataSet(
            "umafall",
            "UMAFall: short everyday trials, 19 people, five places from chest to ankle",
            "Casilari, Santoyo-Ramón and Cano-García",
            "CC BY 4.0",
            "https://doi.org/10.6084/m9.figshare.4214283",
            is_second_hand=True,
            needs_converting=True,
        ),
        DataSet(
            "selfback",
            "selfBACK: 9 activities, wrist and thigh, accelerometer alone",
            "Sani, Wiratunga, Massie and Cooper",
            "CC BY 4.0",
            "https://doi.org/10.24432/C5SK65",
            is_second_hand=True,
            needs_converting=True,
        ),
        DataSet(
            "oxford_steps",
            "Oxford step counter: walks with their steps, a phone in 7 places, accelerometer alone",
            "Salvi, Velardo, Brynes and Tarassenko",
            "CC BY 4.0",
            "https://github.com/Oxford-step-counter/DataSet",
            needs_converting=True,
        ),
        DataSet(
            "pdiot",
            "PDIoT: postures, walking, running and stairs, 102 students, chest and pocket, 25 Hz",
            "The University of Edinburgh's PDIoT course",
            "none stated",
            "https://github.com/specknet/pdiot-data",
            needs_converting=True,
        ),
        DataSet(
            "ncsu_shank",
            "NC State terrain: long walks with stairs and grass, 8 people, shank, 40 Hz",
            "Zhong, da Silva, Li, Huang and Lobaton",
            "none found",
            "https://doi.org/10.1109/TASE.2020.2993399",
            needs_converting=True,
        ),
        DataSet(
            "ulift",
            "uLift: 15 gym exercises with their repetitions, 35 people, wrist, accelerometer alone",
            "Lim, Oh and Choi",
            "none stated",
            "https://github.com/JeiKeiLim/uLift-dataset",
            needs_converting=True,
        ),
    )
}
