"""The small loops that run packed models. Each module has the kernel

    score(features, layout, weights, work, scores)

It reads Q7 features within ±511 and writes one Q7 log-score per class, within ±2¹⁵. `layout`
(ints) and `weights` (bytes) come from the host's m2cgen back end; `layout[0]` is the size of
`work` in ints.
"""

SCORE_LIMIT = 32767
FEATURE_ZERO = 512  # a feature is stored unsigned, as this much more
