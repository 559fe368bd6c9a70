"""What one running studio holds."""

from pathlib import Path

from anywear.studio.boards import Boards
from anywear.studio.folder import DataFolder
from anywear.studio.jobs import Lane


class Studio:
    def __init__(self, folder: Path, port: str | None) -> None:
        self.folder, self.boards = DataFolder(folder), Boards(port)
        self.on_board = Lane("The board is busy. Wait for it, or stop what it is doing.")
        self.training = Lane("A model is being trained. Wait for it, or cancel it.")

    @property
    def lanes(self) -> dict[str, Lane]:
        return {"board": self.on_board, "training": self.training}

    def close(self) -> None:
        """A recording under way is kept."""
        for lane in self.lanes.values():
            if lane.job:
                lane.job.stop(wait=lane is self.on_board)
        self.boards.stop_virtual()
