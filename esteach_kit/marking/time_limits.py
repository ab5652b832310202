"""Start a process for a notebook, and stop it if a piece of it will never end.

The limit counts the time that the code spends computing or asleep. Time spent waiting for a busy
machine is not counted, and a slow machine is allowed more, by how long the key takes on it.
"""

import contextlib
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from multiprocessing.connection import Connection
from typing import Any

import psutil

from esteach_kit.marking.code_to_run import Job
from esteach_kit.marking.reruns import Marked, run_job

CRASHED = "crashed Python"
_SECONDS_BETWEEN_LOOKS = 0.2
_SECONDS_TO_START = 300
_MOST_GIGABYTES = 2
_MOST_STOPS = 12  # for one notebook, since each costs a wait and a fresh start
_KEY_TIMES = 5  # how many times the key's own time is added to the limit
# Waiting counts at this rate, which in the end stops a process that has been suspended.
_RATE_WHILE_WAITING = 0.01
_STANDARD_OUTPUT, _STANDARD_ERROR = 1, 2


class Stopped(Exception):
    """The process did not finish. `piece` is what it was running, if it got that far."""

    def __init__(self, piece: str, why: str) -> None:
        super().__init__(why)
        self.piece = piece


def run_within_limits(job: Job, seconds: float) -> Marked:
    """Mark a notebook. If a piece of it has to be stopped, start again without that piece."""
    stopped: dict[str, str] = {}
    while True:
        try:
            return _run_in_a_process(job, stopped, seconds)
        except Stopped as stop:
            is_hopeless = not stop.piece or stop.piece in stopped or len(stopped) == _MOST_STOPS
            if is_hopeless:
                raise
            stopped[stop.piece] = str(stop)


def _context() -> Any:
    """On Linux it is safe to load the libraries once, and to copy that process for each student."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([f"{__package__}.preload"])
    return context


def _run_in_a_process(job: Job, stopped: dict[str, str], seconds: float) -> Marked:
    context = _context()
    receiver, sender = context.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, receiver:
        process = context.Process(target=_in_the_process, args=(job, stopped, scratch, sender))
        process.start()
        sender.close()
        try:
            return _follow(process.pid, receiver, seconds)
        finally:
            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()
            process.join()


def _follow(pid: int, pipe: Connection, seconds: float) -> Marked:
    """The process sends the key's time, then the name of each piece, and at last its marks."""
    piece = ""
    limit = float(_SECONDS_TO_START)
    key_seconds = 0.0
    try:
        process = psutil.Process(pid)
        while True:
            why = _wait_for_a_message(process, pipe, limit)
            if why:
                raise Stopped(piece, f"{why.format(seconds=seconds)}, and was stopped")
            message = pipe.recv()
            if isinstance(message, Marked):
                return message
            if isinstance(message, float):
                key_seconds = message
            else:
                piece = message
                limit = seconds + _KEY_TIMES * key_seconds
    except (EOFError, OSError, psutil.Error):
        raise Stopped(piece, CRASHED) from None


def _wait_for_a_message(process: psutil.Process, pipe: Connection, limit: float) -> str | None:
    """Return the reason to give up, if one comes before the next message does."""
    spent = 0.0
    computed_before = None
    while not pipe.poll(_SECONDS_BETWEEN_LOOKS):
        times = process.cpu_times()
        computed = times.user + times.system
        just_computed = 0.0 if computed_before is None else computed - computed_before
        computed_before = computed
        if sys.platform == "linux":
            is_asleep = process.status() == psutil.STATUS_SLEEPING
        else:  # other systems do not say whether a process wants to run
            is_asleep = just_computed == 0
        rate = 1 if is_asleep else _RATE_WHILE_WAITING
        spent += max(just_computed, rate * _SECONDS_BETWEEN_LOOKS)
        if spent > limit:
            return "ran for over {seconds:g} seconds"
        if process.memory_info().rss > _MOST_GIGABYTES * 1024**3:
            return f"used over {_MOST_GIGABYTES} GB of memory"
    return None


def _in_the_process(job: Job, stopped: dict[str, str], scratch: str, pipe: Connection) -> None:
    os.chdir(scratch)
    # pip is also told to do nothing, in case it is started in some way that was not seen.
    os.environ.update(MPLBACKEND="agg", PIP_DRY_RUN="1", PIP_NO_INDEX="1")
    with open(os.devnull, "w", encoding="utf-8", errors="replace") as nowhere:
        for stream in (_STANDARD_OUTPUT, _STANDARD_ERROR):
            os.dup2(nowhere.fileno(), stream)
        sys.stdout = nowhere
        sys.stderr = nowhere
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        pipe.send(run_job(job, stopped, pipe.send))
        _end_with_parent()  # staying lets the parent find whatever the notebook has started


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
    os._exit(1)
