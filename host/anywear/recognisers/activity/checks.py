"""Makes sure that an activity model's tables keep the kernels within their buffers."""

from array import array

from anywear.chain.modules import source_path
from anywear.classifiers.export import dense, forest
from anywear.classifiers.packed import Packed
from anywear.recognisers.activity import tables as read
from anywear.recognisers.recogniser import Tables
from anywear_core.engine import core_module
from anywear_core.reference import features
from anywear_core.tables import text

MIN_WINDOW_FRAMES, MAX_WINDOW_FRAMES = 25, 125
MAX_CLASSES = 64
MAX_FEATURES = 1000
MAX_LABEL_BYTES = 96
MAX_COMPARED = 256  # features in a prototype, so that a distance stays within 30 bits
MAX_SHARPNESS = (1 << 14) - 1
WHOLE_SHARE = 256

_INT_TABLES = ("window", "decision", "novelty", "scaling", "layout")
_BYTE_TABLES = ("labels", "features", "prototypes", "weights", "transform", "classifier")


def check(tables: Tables) -> None:
    require(
        all(isinstance(tables[f"activity.{name}"], array) for name in _INT_TABLES)
        and all(isinstance(tables[f"activity.{name}"], bytes) for name in _BYTE_TABLES),
        "tables",
    )
    labels = read.labels(tables)
    require(1 < len(labels) <= MAX_CLASSES, "labels")
    require(all(0 < len(label.encode()) <= MAX_LABEL_BYTES for label in labels), "labels")
    sharpness, share = tables["activity.decision"]
    require(0 < sharpness <= MAX_SHARPNESS and 0 < share <= WHOLE_SHARE, "decision rules")
    feature_count = _check_features(tables)
    compared, each, _ = tables["activity.novelty"]
    prototypes = tables["activity.prototypes"]
    require(0 < compared <= min(feature_count, MAX_COMPARED) and each > 0, "prototypes")
    require(len(prototypes) == compared + len(labels) * each * (compared + 1), "prototypes")
    require(all(prototypes[compared :: compared + 1]), "prototypes")
    check_classifier(read.packed(tables), feature_count)


def _check_features(tables: Tables) -> int:
    name = text(tables["activity.transform"])
    require(name.startswith("transforms.") and source_path(name) is not None, "transform")
    channel_count = core_module(name).CHANNEL_COUNT
    length, hop, wanted = tables["activity.window"]
    require(MIN_WINDOW_FRAMES <= length <= MAX_WINDOW_FRAMES and 0 < hop <= length, "window")
    require(0 < wanted < 1 << channel_count, "channels")
    listing, count = tables["activity.features"], len(tables["activity.scaling"])
    require(0 < count <= MAX_FEATURES and len(listing) == 4 * count, "features")
    require(all(wanted >> channel & 1 for channel in listing[1::4] + listing[2::4]), "features")
    require(max(listing[::4]) <= features.AT_PEAKS and max(listing[3::4]) < length, "features")
    return count


def check_classifier(packed: Packed, feature_count: int) -> None:
    arguments = packed.layout, packed.weights, feature_count, packed.class_count
    if packed.module == dense.MODULE:
        dense.check_dense(*arguments)
    elif packed.module == forest.MODULE:
        forest.check_forest(*arguments)
    else:
        from anywear.research.methods.classifiers import check_packed

        is_kernel = packed.module.startswith("classifiers.") and source_path(packed.module)
        require(bool(is_kernel), "classifier")
        check_packed(packed.module, *arguments)


def require(holds: bool, subject: str) -> None:
    if not holds:
        raise ValueError(f"something is wrong with its {subject}")
