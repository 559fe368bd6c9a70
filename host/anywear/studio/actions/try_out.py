"""Step 5: the board's results as they arrive."""

from collections import deque
from contextlib import ExitStack
from dataclasses import asdict
from typing import Any

from anywear.board.stream.streaming import WAIT_SECONDS, Result, Watch, listen
from anywear.studio.jobs import Job
from anywear.studio.studio import Studio
from anywear.support import feedback

_SHOWN_RESULTS = 60


def watch_results(studio: Studio) -> dict[str, Any]:
    port = studio.boards.port
    recent: deque[Result] = deque(maxlen=_SHOWN_RESULTS)

    def work(job: Job) -> None:
        job.live = lambda: list(map(asdict, recent.copy()))
        with ExitStack() as stack:
            for result in Watch(listen(stack, port, False), WAIT_SECONDS, feedback.warn):
                job.check()
                if result and recent and result.end < recent[-1].start:  # the board restarted
                    recent.clear()
                recent.extend([result] if result else [])

    return studio.on_board.start("results", work, is_view=True)


ACTIONS = (watch_results,)
