"""Window transforms. Each module has `CHANNEL_COUNT` and the kernel

    apply(window, length, channels, wanted, work)

`window` holds `length` frames (at most 125), one after another. Channel c goes to
`channels[c * length:]`, within ±CHANNEL_LIMIT; those whose bit in `wanted` is clear may be skipped.
`work` is WORK_INTS ints of scratch space. A module may state `DERIVED_CHANNELS`: so many of its
last channels are written only after its last look at the window, whose memory they can then take.
"""

WORK_INTS = 32
CHANNEL_LIMIT = 65535
