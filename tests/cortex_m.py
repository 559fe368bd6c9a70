"""Starts the bench board in a test, or skips where its tools are missing."""

import pytest

from anywear_tools.cortex_m import CPUS, ESP_CPUS, CortexM, missing_tools

each_cpu = pytest.mark.parametrize("cpu", CPUS + ESP_CPUS)


def cortex_m(cpu="m0", **options):
    """Use as `with cortex_m("m0") as board:`."""
    if missing := missing_tools(cpu):
        pytest.skip(f"the bench board needs {', '.join(missing)}")
    return CortexM(cpu, **options)
