"""Other parts share the sensors' addresses, and a write could set a clock or a charger."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear_device.identify import ADDRESSES, identify


class ReadOnlyBus:
    """`devices` has each one's registers, by address. They wrap, as a clock's do."""

    def __init__(self, devices):
        self.devices = devices

    def readfrom_mem_into(self, address, register, buffer):
        if address not in self.devices:
            raise OSError(5)
        registers = self.devices[address]
        buffer[0] = registers[register % len(registers)]


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_device_that_reads_the_same_everywhere_is_no_sensor(address):
    for value in range(256):
        found, strangers = identify(ReadOnlyBus({address: [value]}))
        assert (found, strangers) == (None, [f"{address:02X}:{value:02X}:{value:02X}"])


@given(st.integers(0, 59), st.integers(0, 23))
def test_a_clock_is_no_sensor_at_any_second(minute, hour):
    for second in range(60):
        time = [int(str(part), 16) for part in (second, minute, hour, 3, 23, 12, 26)]
        ds3231 = [*time, *bytes(7), 0x1C, 0x88, 0x00, 0x19, 0x40]
        assert identify(ReadOnlyBus({0x68: ds3231}))[0] is None


def test_a_named_chip_is_sought_where_a_sensor_is_known_before_a_stranger_is_taken():
    mpu6500 = [0x70 * (register == 0x75) for register in range(256)]
    found, _ = identify(ReadOnlyBus({0x68: [0x20], 0x69: mpu6500}), "mpu9250")
    assert found == ("mpu9250", "mpu", 0x69, 0x70)
