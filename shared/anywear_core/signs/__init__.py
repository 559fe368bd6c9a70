"""Signs from muscle and motion signals, after chapter 7 of Wu's dissertation.

    ADC -> `muscles` (high-pass, energy) -> `segmenter` -> `features` -> classifier -> event

The table `signs.emg` holds the fields below. A step is 40 ms of both streams: one frame, and the
muscle samples taken during it.
"""

PER_STEP = 0  # muscle samples of each channel
CHANNELS = 1
POLE = 2  # Q8 share of the way that the high-pass filter's baseline moves each sample
GAIN = 3  # log₂ of the ADC counts to one unit of the recordings; the board has no use for it
CEILING = 4  # the segmenter's highest threshold
LONGEST = 5  # windows in the longest sign

WINDOW_STEPS = 3
LAG_FRAMES = 4  # a frame describes the time 0.16 s before it
