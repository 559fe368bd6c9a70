"""Makes sure that an activity model's tables keep the kernels within their buffers."""

from anywear.chain.modules import source_path
from anywear.classifiers import check_classifier
from anywear.classifiers.packed import MAX_SHARPNESS
from anywear.recognisers.tables import Tables, labels_in, packed_in, require
from anywear_core.engine import core_module
from anywear_core.reference import features
from anywear_core.tables import text
from anywear_core.units import ONE
from anywear_core.wearing import bearing

MIN_WINDOW_FRAMES, MAX_WINDOW_FRAMES = 25, 125
MAX_CLASSES = 64
MAX_FEATURES = 1000
MAX_COMPARED = 256  # features in a prototype, so that a distance stays within 30 bits
WHOLE_SHARE = 256


def check(tables: Tables) -> None:
    labels = labels_in(tables, "activity")
    require(1 < len(labels) <= MAX_CLASSES, "labels")
    sharpness, share, *bouts = tables["activity.decision"]
    require(0 < sharpness <= MAX_SHARPNESS and 0 < share <= WHOLE_SHARE, "decision rules")
    if bouts:
        require(len(bouts) == 2 * (len(labels) + 1) and min(bouts) > 0, "decision rules")
        require(max(bouts) < ONE and ONE // 2 < sum(bouts[1::2]) <= ONE, "decision rules")
    (rest,) = tables.get("activity.rest", [0])
    require(0 <= rest < len(labels), "label for rest")
    feature_count = _check_features(tables)
    compared, each, _ = tables["activity.novelty"]
    prototypes = tables["activity.prototypes"]
    require(0 < compared <= min(feature_count, MAX_COMPARED) and each > 0, "prototypes")
    require(len(prototypes) == compared + len(labels) * each * (compared + 1), "prototypes")
    require(all(prototypes[compared :: compared + 1]), "prototypes")
    check_classifier(packed_in(tables, "activity"), feature_count)


def _check_features(tables: Tables) -> int:
    name = text(tables["activity.transform"])
    require(name.startswith("transforms.") and source_path(name) is not None, "transform")
    channel_count = core_module(name).CHANNEL_COUNT
    length, hop, wanted = tables["activity.window"]
    require(MIN_WINDOW_FRAMES <= length <= MAX_WINDOW_FRAMES and 0 < hop <= length, "window")
    require(0 < wanted < 1 << channel_count, "channels")
    listing, count = tables["activity.features"], len(tables["activity.scaling"])
    worn = tables.get("activity.bearing", b"")
    leading = bearing.LEADING if "activity.bearing" in tables else 0
    require(0 < count <= MAX_FEATURES and len(listing + worn) == 4 * (count - leading), "features")
    require(len(listing) % 4 == 0 and listing and (worn or not leading), "features")
    require(all(x < min(tables["chain"][2], 6) for x in worn[1::4] + worn[2::4]), "features")
    require(all(wanted >> channel & 1 for channel in listing[1::4] + listing[2::4]), "features")
    listing = listing + worn
    require(max(listing[::4]) <= features.AT_PEAKS and max(listing[3::4]) < length, "features")
    return count
