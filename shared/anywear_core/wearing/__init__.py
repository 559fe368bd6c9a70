"""How the board is worn, learnt from walking; and posture, steps and repetitions.

It runs beside any model of activities. As each window ends, `follower` reads the last *span*:

    gait -> steps
         -> place -> posture
         -> repetitions, where there is no gait
"""

SPAN_FRAMES = 100
PLACES = ("", "thigh", "shank", "trunk", "arm")
POSTURES = ("", "standing", "resting", "upright", "lying")
