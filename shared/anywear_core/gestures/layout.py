"""The fields of the tables and arrays that several gesture kernels read."""

# Of a view.
MOVEMENT = 4
EVIDENCE = 5
WANTED = 6
LANES_AT_REST = 384 << 20 | 384 << 10 | 384  # 128 under its guard bit, in each lane

# Of a cell, whose cost lies above it.
AGE_MASK = 255

# Of the settings table.
TEMPLATES = 0
SPAN = 1  # steps in the longest match: at most 255
WARP_COST = 2  # of each step that repeats a point
WORTHLESS = 4  # the distance at which a match has no merit

# Of a template's row.
POINTS = 0
LABEL = 1
SCALE = 2
FARTHEST = 3  # the greatest distance that counts as a match
SECOND_STAGE = 4  # the evidence that a match must show, or 0
HEAD_START = 5  # the cost that a match may run up before its first point ...
ALLOWANCE = 6  # ... and what each point adds to that, in Q8 of its size
ROW_INTS = 7
