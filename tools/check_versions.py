"""Run the number tests and the lessons in a clean environment with other versions.

Usage: python tools/check_versions.py oldest | newest | binder

"oldest" and "newest" are the ends of the ranges in pyproject.toml. "binder" follows the install
steps of Binder's recipe; run it with the Python that runtime.txt names. It also times each lesson.
"""

import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TESTS = ["series", "properties", "tuning", "intervals", "auto", "reading", "lessons", "exercises"]


def installs(which: str) -> list[list[str]]:
    """Return the arguments of each pip install."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lowest = [need.split(",")[0].replace(">=", "==") for need in project["dependencies"]]
    return {
        "oldest": [[*lowest, "nbval", "."]],
        "newest": [["nbval", "."]],
        "binder": [["-r", "requirements.txt"], ["."]],
    }[which]


def check(which: str) -> int:
    """Install, test, and return pytest's exit status."""
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        scripts = Path(folder, "Scripts" if os.name == "nt" else "bin")
        python = str(scripts / "python")
        for arguments in [*installs(which), ["pytest-xdist"]]:
            subprocess.run([python, "-m", "pip", "install", "-q", *arguments], cwd=ROOT, check=True)
        versions = (
            "import numpy, pandas; print('numpy', numpy.__version__, 'pandas', pandas.__version__)"
        )
        subprocess.run([python, "-c", versions], check=True)
        tests = [f"tests/test_{name}.py" for name in TESTS]
        options = ["-q", "--nbval", "-n", "2", "--dist", "loadfile", "-k", "not large_class"]
        environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
        if which == "binder":
            timing = [python, "tests/benchmarks/lessons.py"]
            subprocess.run(timing, cwd=ROOT, env=environment, check=True)
        command = [python, "-m", "pytest", *options, "notebooks", *tests]
        return subprocess.run(command, cwd=ROOT, env=environment).returncode


if __name__ == "__main__":
    if sys.argv[1:] not in (["oldest"], ["newest"], ["binder"]):
        sys.exit(__doc__)
    sys.exit(check(sys.argv[1]))
