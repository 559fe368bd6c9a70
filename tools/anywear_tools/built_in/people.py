"""Who trains the built-in models, who guides their recipe, and who is only ever scored.

The scored people were chosen by their place in each set's sorted names, before any result was
known. Look at their figures only once a recipe is final: to try a change, use `GUIDING`.
"""

SCORED = {
    "dsads": "p4 p8",
    "wisdm": "s1604 s1609 s1614 s1620 s1625 s1632 s1641 s1646",
    "fallalld": "s04 s08 s12",
    "umafall": "s04 s08 s17",
    "selfback": "s030 s036 s043 s050 s055 s060",
    "oxford_steps": "p3",
    "pdiot": "s03 s07 s09 s12 s17 s21 s23 s29 s32 s34 s36 s39 s42 s45 s48 s52 s55 s59 s61 s64",
    "ncsu_shank": "s2 s4",
    "perneel": "tp2 tp4 tp6 tp8",
    "ulift": "s139 s267 s353 s455 s561 s611 s741 s877 s969",
}

# Left out of trial builds, to judge them. In a set that may train, they also train what ships.
GUIDING = {
    "dsads": "p2",
    "wisdm": "s1601 s1606 s1612 s1617 s1622 s1628 s1634",
    "fallalld": "s02 s10 s14",
    "umafall": "s02 s06 s14",
    "selfback": "s027 s033 s041 s047 s052",
    "pdiot": "s01 s05 s08 s11 s16 s18 s22 s27 s30 s33 s35 s38 s40 s44 s46 s50 s54 s57 s60 s63",
    "ncsu_shank": "s1 s3",
    "perneel": "tp1 tp3 tp5 tp7 tp9",
    "ulift": "s105 s226 s303 s376 s504 s580 s729 s843 s912",
}

UNUSED = {"oxford_steps": "user1"}  # may be p3 under another name
