"""Run the number tests and the lessons in a clean environment with other versions.

Usage: python tools/check_versions.py oldest | newest | binder [FOLDER]

"oldest" and "newest" are the ends of the ranges in pyproject.toml. "binder" starts from the
versions locked in Binder's base image, follows the install steps of its recipe, and times each
lesson; run it with the Python that runtime.txt names. Each ends with `pip check`.

Name a FOLDER to keep the environment in, and a second check installs only the course again.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Patterns for the tests that need no browser, spreadsheet program or peer library.
TESTS = [
    "tests/test_*.py",
    "tests/released/test_released.py",
    "tests/released/test_released_exams.py",
    "tests/course/test_lessons.py",
    "tests/course/test_exercises.py",
    "tests/kit/reading",
    "tests/kit/checker",
    "tests/kit/jupyter",
]
# The image is built with conda. These have another name for pip, or are no package of its kind.
PIP_NAMES = {
    "brotli-python": "brotli",
    "jupyterhub-base": "jupyterhub",
    "nbconvert-core": "nbconvert",
    "python-fastjsonschema": "fastjsonschema",
}
CONDA_ONLY = {"bleach-with-css", "jsonschema-with-format-nongpl", "cpython", "python-gil"}


def base_image(repo2docker: Path) -> list[str]:
    """Return a pin for each Python package in the lock file that repo2docker builds from."""
    version = (ROOT / "runtime.txt").read_text(encoding="utf-8").strip().removeprefix("python-")
    lock = repo2docker / "buildpacks" / "conda" / f"environment.py-{version}-linux-64.lock"
    found = re.findall(r"/([\w-]+)-([\d.post]+)-py\w+\.", lock.read_text(encoding="utf-8"))
    return [f"{PIP_NAMES.get(name, name)}=={at}" for name, at in found if name not in CONDA_ONLY]


def install(which: str, environment: Path, python: str) -> None:
    """Make and fill an environment, or bring the course up to date in one that was kept."""

    def pip(*arguments: str) -> None:
        subprocess.run([python, "-m", "pip", "install", "-q", *arguments], cwd=ROOT, check=True)

    finished = environment / "filled"
    if finished.exists():
        pip("--no-deps", "--force-reinstall", ".")
        subprocess.run([python, "-m", "pip", "uninstall", "-q", "--yes", "openpyxl"], check=True)
        return
    venv.create(environment, with_pip=True)
    if which == "binder":
        needs = (ROOT / "requirements-test.txt").read_text(encoding="utf-8").split()
        with tempfile.TemporaryDirectory() as folder:
            pip("--no-deps", "--target", folder, next(n for n in needs if "repo2docker" in n))
            pip("--no-deps", *base_image(Path(folder, "repo2docker")))
        pip("-r", "requirements.txt")
        pip(".")
    else:
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        lowest = [need.split(",")[0].replace(">=", "==") for need in project["dependencies"]]
        pip(*(lowest if which == "oldest" else []), "nbval", ".")
    pip("pytest-xdist")
    finished.touch()


def check(which: str, keep_in: str | None = None) -> int:
    """Install, test, and return 0 if the tests pass and no two packages conflict."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(keep_in or scratch, which).resolve()
        scripts = folder / ("Scripts" if os.name == "nt" else "bin")
        python = str(scripts / "python")
        install(which, folder, python)
        versions = (
            "import numpy, pandas; print('numpy', numpy.__version__, 'pandas', pandas.__version__)"
        )
        subprocess.run([python, "-c", versions], check=True)
        tests = [str(path) for pattern in TESTS for path in sorted(ROOT.glob(pattern))]
        options = ["-q", "--nbval", "-n", "2", "--dist", "loadfile"]
        environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
        if which == "binder":
            timing = [python, "tests/benchmarks/lessons.py"]
            subprocess.run(timing, cwd=ROOT, env=environment, check=True)
        pytest = [python, "-m", "pytest", *options]
        failed = subprocess.call([*pytest, "notebooks"], cwd=ROOT, env=environment)
        # Only now, so that the lessons are seen to run without it.
        subprocess.run([python, "-m", "pip", "install", "-q", "openpyxl"], check=True)
        tests += ["--thorough", "-k", "not large_class"]
        failed |= subprocess.call([*pytest, *tests], cwd=ROOT, env=environment)
        return subprocess.run([python, "-m", "pip", "check"]).returncode or failed


if __name__ == "__main__":
    if sys.argv[1:2] not in (["oldest"], ["newest"], ["binder"]) or sys.argv[3:]:
        sys.exit(__doc__)
    wanted = (ROOT / "runtime.txt").read_text(encoding="utf-8").strip()
    if sys.argv[1] == "binder" and wanted != "python-{}.{}".format(*sys.version_info):
        sys.exit(f"Binder uses {wanted}, so run this check with that.")
    sys.exit(check(*sys.argv[1:]))
