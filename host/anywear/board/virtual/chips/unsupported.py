"""Chips that have no driver. They show their ID and nothing more, to test the message."""

from anywear.board.virtual.chips.base import Imu


class _Silent(Imu):
    def reset(self) -> None:
        super().reset()
        self.registers[0x00] = self.identity

    def rate(self) -> float:
        return 0


class Bmi270(_Silent):
    ADDRESS, IDENTITY = 0x68, 0x24


class Qmi8658(_Silent):
    ADDRESS, IDENTITY = 0x6B, 0x05
