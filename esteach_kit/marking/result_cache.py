"""Keep each notebook's result, so that marking again runs only what is new.

The results are in the assignment's `.marked` folder, which can be deleted at any time.
"""

import contextlib
import hashlib
import json
import os
import sysconfig
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

import esteach
import esteach_kit
from esteach_kit.marking.assignment import save_json
from esteach_kit.marking.code_to_run import Job
from esteach_kit.marking.outcomes import Outcome
from esteach_kit.marking.reruns import Marked
from esteach_kit.marking.time_limits import CRASHED
from esteach_kit.marking.true_numbers import TrueNumbers


@dataclass(frozen=True)
class ResultCache:
    """A folder with a file for each job that has been run under a time limit of `seconds`."""

    folder: Path
    seconds: int

    def find(self, job: Job) -> Marked | None:
        """Return the job's result, if it has one that can be read."""
        try:
            kept = json.loads(self._path(job).read_text(encoding="utf-8"))
            outcomes = [Outcome(**outcome) for outcome in kept["outcomes"]]
            return Marked(outcomes, TrueNumbers(**kept["true_numbers"]), kept["skipped_installs"])
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def keep(self, job: Job, marked: Marked) -> None:
        """Store a result. A crash may be this machine's doing, so that is tried again."""
        if any(CRASHED in outcome.fault for outcome in marked.outcomes):
            return
        self.folder.mkdir(exist_ok=True)
        with contextlib.suppress(ValueError):  # not being able to keep it does no harm
            save_json(self._path(job), asdict(marked))

    def _path(self, job: Job) -> Path:
        depends_on = json.dumps([asdict(job), self.seconds, _digest_of_installed_code()])
        return self.folder / f"{hashlib.sha256(depends_on.encode()).hexdigest()[:24]}.json"


@cache
def _digest_of_installed_code() -> str:
    """Sum up the code, the keys and the installed packages. A change marks everyone afresh."""
    # The folders that are named with a version, such as pandas-2.2.3.dist-info.
    installed = [name for name in os.listdir(sysconfig.get_path("purelib")) if "-" in name]
    digest = hashlib.sha256(json.dumps(sorted(installed)).encode())
    for package in (esteach, esteach_kit):
        for path in sorted(Path(package.__path__[0]).rglob("*")):
            if path.suffix in (".py", ".json", ".toml", ".csv"):
                digest.update(path.read_bytes())
    return digest.hexdigest()
