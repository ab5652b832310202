"""One handout for a whole class: a student's ID picks their series from a list that names no one.

The list is a salt, then an entry `digest:series` for each ID that a student may type. A digest
is PBKDF2-SHA256, cut short. Guessing is slow, but IDs in sequence are few enough to try.
"""

from __future__ import annotations

import hashlib

from esteach_kit.checker.work import Work, start

# Handouts that are already out hold digests made with these, so neither may change.
_HASH_ROUNDS = 100_000
_DIGEST_BYTES = 4


class UnknownID(ValueError):
    """The ID is not on the class list."""

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this in place of a traceback."""
        return [str(self)]


def sign_in(name: str, student_id: object, class_list: str) -> Work:
    """Open an assigned set on your own series. Your instructor's handout calls this for you.

    Parameters
    ----------
    name : str
        The set's name, such as "01_simple_smoothing".
    student_id : str
        Your ID, as your instructor's gradebook has it.
    class_list : str
        The coded list of the class, which the handout holds. Leave it as it is.

    Returns
    -------
    Work
        Your series, and the checker for your answers.

    Examples
    --------
    >>> import esteach as es
    >>> es.exercises.sign_in("01_simple_smoothing", "s001", "salt 64662bdf:N1402")
    This is the series for s001. If that is not your ID, correct it before you begin.
    6 questions on M3 series N1402
    """
    typed = plain_id(student_id)
    if student_id is ... or not typed.strip("."):
        raise UnknownID("Type your ID between the quotes in the cell above. Then run both cells.")
    salt, *entries = class_list.split()
    series_by_digest = dict(entry.split(":") for entry in entries)
    series = series_by_digest.get(digest(typed, salt))
    if series is None:
        raise UnknownID(
            f"The ID {typed!r} is not on the class list. Check it, with any zeros at its start, "
            "and run both cells again. If you joined late, ask for the newest handout."
        )
    print(f"This is the series for {typed}. If that is not your ID, correct it before you begin.")
    return start(name, student=typed, series=series)


def plain_id(student_id: object) -> str:
    """Return an ID as it is compared. Brightspace shows one with a # in front."""
    return str(student_id).strip().removeprefix("#").casefold()


def digest(student_id: str, salt: str) -> str:
    """Return what stands in for an ID. It is slow to work out, so that guessing IDs is slow."""
    text = plain_id(student_id).encode()
    return hashlib.pbkdf2_hmac("sha256", text, salt.encode(), _HASH_ROUNDS, _DIGEST_BYTES).hex()
