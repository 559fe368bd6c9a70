"""The parts that need no more description than a line. Listing them imports none of them."""

MISPLACEMENTS = {
    "none": "Worn as recorded",
    "rotate": "A random rotation of each test window",
    "rotate-all": "The same for the training windows too",
    "concentrated": "Displaced within a disc, any distance equally likely",
    "gaussian": "Displaced by a Gaussian cut off at the disc's edge",
    "uniform": "Displaced to any point of the disc",
    "interchange": "Simultaneous units in a random order",
}
FEATURES = {
    "default": "The pool that `train` picks from, in the board's arithmetic",
    "yurtman": "26 a channel: moments, extremes, autocovariances and DFT peaks",
    "perneel": "18 a channel, and the change of orientation over the window",
    "samples": "The window itself, for a network",
    "tsfresh": "That package's efficient set; slow, and an optional extra",
}
REDUCTIONS = {
    "none": "Every feature",
    "pca": "Principal components, 30 unless given as in pca:50",
    "forward": "Forward selection by how far the classes lie apart, 20 unless given",
    "forward-forest": "Forward selection by a forest's cross-validated F1; slow",
    "importance": "The features that a random forest ranks highest",
}
ARRANGEMENTS = {
    "fixed": "Simultaneous units, each at its own position",
    "interchangeable": "Simultaneous units in any order: locate each, then as fixed",
    "u-svd": "Simultaneous units in any order: mix them along their principal axes",
    "vote": "Any simultaneous units: one model for each, fused as `stream` does",
    "scheme-1": "One unit anywhere: one classifier for all positions",
    "scheme-2": "One unit anywhere: find its position, then ask that position's classifier",
    "scheme-3": "One unit anywhere: a class for each activity at each position",
}
PROTOCOLS = {
    "field": "Any way round, facing anywhere, slid, and with another sensor's errors",
    "papers": "As recorded; each window estimated afresh; Yurtman's features scaled per person",
}
