"""What a forked process does in order to be `python -m anywear`."""

import os
import runpy
import sys


def run_anywear(words, environment, outputs):
    os.environ.clear()
    os.environ.update(environment)
    for number, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    sys.argv = ["anywear", *words]
    runpy.run_module("anywear", run_name="__main__")
