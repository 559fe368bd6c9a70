"""CRC-16/CCITT-FALSE, for serial lines and files. Not every port has `binascii.crc32`."""

from anywear_core.native import ptr8, viper

CRC_START = 0xFFFF


@viper
def crc16(data: ptr8, length: int, crc: int) -> int:
    """Continue `crc` over the first `length` bytes of `data`."""
    for index in range(length):
        mixed = (crc >> 8) ^ data[index]
        mixed ^= mixed >> 4
        crc = ((crc << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed) & 0xFFFF
    return crc
