"""Start the course. Needs only Python 3.11 or newer.

python run.py                  open the lessons in JupyterLab
python run.py test             run the tests (add --thorough for the slow sweeps)
python run.py forecast FILE    forecast the series in a file
python run.py assign | mark    make or mark an assignment (add --help)
python run.py exam FOLDER      make exam papers and their keys (add --help)
python run.py site             build the course as a web book, in site/ (add --help)
python run.py refresh          rerun the lessons, and remake the student exercises
"""

import glob
import hashlib
import json
import os
import shutil
import subprocess
import sys

ROOT = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(ROOT, ".venv")
BIN = os.path.join(VENV, "Scripts" if os.name == "nt" else "bin")
PYTHON = os.path.join(BIN, "python.exe" if os.name == "nt" else "python")
# Lists what is installed and whole. It is absent while pip is at work, so that an install
# which was cut short is never mistaken for a finished one.
STAMP = os.path.join(VENV, "esteach-installed.json")
COMMANDS = ("lab", "test", "forecast", "assign", "mark", "exam", "site", "refresh")
NEEDS = {"test": "requirements-test.txt", "site": "requirements-site.txt"}
# The longest path that the packages put inside the environment, with a little to spare.
DEEPEST = 160
# Stands in the environment under each package's name. See link_the_course.
LINK = '''\
"""Written by run.py. Loads the package of this name from the folder that holds .venv."""

import importlib.machinery
import importlib.util
import os
import sys

spec = importlib.machinery.PathFinder.find_spec(__name__, [os.path.dirname(sys.prefix)])
sys.modules[__name__] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
'''


def fingerprint():
    # type: () -> str
    """Sum up all that the environment depends on. It cannot be moved, so its path counts."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for name in sorted(os.listdir(ROOT)):
        if name.startswith("requirements") or name == "pyproject.toml":
            with open(os.path.join(ROOT, name), "rb") as file:
                digest.update(file.read())
    return digest.hexdigest()


def installed():
    # type: () -> list
    """Return the requirements files that the environment is known to satisfy."""
    try:
        with open(STAMP, encoding="utf-8") as file:
            done = json.load(file)[fingerprint()]
        # It stops working when the Python that made it is removed.
        subprocess.check_output([PYTHON, "-c", "pass"], stderr=subprocess.STDOUT)
    except (OSError, ValueError, KeyError, subprocess.CalledProcessError):
        return []
    return done


def link_the_course():
    # type: () -> None
    """Let the environment's Python import the course, without the .pth file that pip writes.

    That file holds this folder's path. Python 3.11 reads it in the local code page, so an accent
    can stop Python from starting. And Python skips it if it is hidden, which iCloud makes it.
    """
    libraries = "Lib" if os.name == "nt" else os.path.join("lib", "python*")
    for folder in glob.glob(os.path.join(glob.escape(VENV), libraries, "site-packages")):
        for package in ("esteach", "esteach_kit"):
            write_if_new(os.path.join(folder, package, "__init__.py"), LINK)
        for name in os.listdir(folder):
            if "esteach" in name and name.endswith(".pth"):
                os.remove(os.path.join(folder, name))


def write_if_new(path, text):
    # type: (str, str) -> None
    """Leave a file alone if it is right, as another command may be reading it."""
    if os.path.exists(path):
        with open(path, encoding="utf-8") as file:
            if file.read() == text:
                return
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "w", encoding="utf-8") as file:
        file.write(text)


def set_up(requirements):
    # type: (str) -> None
    """Make the private environment hold `requirements`."""
    link_the_course()
    done = installed()
    if requirements in done:
        return
    print("Setting up in .venv. This takes a few minutes, the first time only.")
    sys.stdout.flush()
    if done:
        os.remove(STAMP)
    else:
        start_afresh()
    # A laptop has no compiler, so an older wheel is better than a newer package's source.
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"]
    if subprocess.call(pip + ["-r", requirements], cwd=ROOT):
        refuse_a_long_path()
        sys.exit(
            "The install did not finish. Check your connection, and run this command again.\n"
            "If it fails again, move this folder out of OneDrive or iCloud, and check that your "
            "Python is 64-bit, and from 3.11 to 3.15."
        )
    link_the_course()
    hide_nbgrader()
    with open(STAMP, "w", encoding="utf-8") as file:
        json.dump({fingerprint(): done + ["requirements.txt", requirements]}, file)


def start_afresh():
    # type: () -> None
    """Make an empty environment, in place of any that is there."""
    shutil.rmtree(VENV, ignore_errors=True)
    if os.path.exists(VENV):  # pip would take what is left of a package for the whole of it
        sys.exit(
            "The old set-up is in use or locked. Close the course's other windows, and delete this "
            "folder, which holds none of your work: {}\nThen run this command again.".format(VENV)
        )
    # In a terminal that had activated the old environment, sys.executable has just been deleted.
    python = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([python, "-m", "venv", VENV]):
        refuse_a_long_path()
        sys.exit(
            "Python could not make an environment. On Debian or Ubuntu, install the package "
            "python3-venv. Then run this command again."
        )


def refuse_a_long_path():
    # type: () -> None
    """Stop if the environment's deepest file cannot be made here, as often on Windows."""
    shallow, deepest = (os.path.join(VENV, "x" * length) for length in (1, DEEPEST))
    if can_make(shallow) and not can_make(deepest):
        sys.exit(
            "This folder's path is too long for the packages to fit in it: {}\n"
            "Move it somewhere shorter, such as C:\\esteach, and run this command again. Windows "
            "allows it {} characters, and it has {}.".format(
                ROOT, 259 - (len(deepest) - len(ROOT)), len(ROOT)
            )
        )


def can_make(path):
    # type: (str) -> bool
    """Try making a file, and remove it again."""
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "w"):
            pass
        os.remove(path)
    except OSError:
        return False
    return True


def hide_nbgrader():
    # type: () -> None
    """Keep nbgrader's menus out of JupyterLab. Only a test uses it."""
    shutil.rmtree(os.path.join(VENV, "share/jupyter/labextensions/@jupyter/nbgrader"), True)
    folder = os.path.join(VENV, "etc", "jupyter", "jupyter_server_config.d")
    for name in os.listdir(folder) if os.path.isdir(folder) else []:
        if name.startswith("nbgrader"):
            os.remove(os.path.join(folder, name))


def arguments(command, rest):
    # type: (str, list) -> list
    """Return what to give the environment's Python."""
    if command == "test":
        # Three suit two cores, as one is often waiting for a browser, a kernel or a download.
        workers = ["-n", "3", "--dist", "loadfile", "--no-loadscope-reorder"]
        return ["-m", "pytest", "--nbval", "--doctest-modules"] + workers + rest
    if command in ("site", "refresh"):
        script = "build_site.py" if command == "site" else "refresh.py"
        return [os.path.join(ROOT, "tools", script)] + rest
    return ["-m", "esteach", command] + ([ROOT] if command == "lab" else []) + rest


def main(argv):
    # type: (list) -> int
    """Set up if need be, and run the command."""
    if sys.version_info < (3, 11):
        sys.exit(
            "This course needs Python 3.11 or newer, and this is Python {}.{}. "
            "Install a newer one from python.org, and try again.".format(*sys.version_info)
        )
    if argv[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    named = argv and not argv[0].startswith("-")
    command, rest = (argv[0], argv[1:]) if named else ("lab", argv)
    if command not in COMMANDS:
        sys.exit("There is no command called {!r}.\n\n{}".format(command, __doc__))
    if not os.path.exists(os.path.join(ROOT, "requirements.txt")):
        sys.exit(
            "run.py is here without the rest of the course, as happens when it is opened inside a "
            "zip file. Right-click the zip, choose Extract All, and run it in the new folder."
        )
    if sys.getfilesystemencoding() == "ascii":  # pip could not spell a folder with an accent
        os.environ["PYTHONUTF8"] = "1"
    set_up(NEEDS.get(command, "requirements.txt"))
    # Kernels are started by the name "python", and must find this one before any other.
    path = BIN + os.pathsep + os.environ.get("PATH", "")
    environment = dict(os.environ, PATH=path, VIRTUAL_ENV=VENV, JUPYTER_PREFER_ENV_PATH="1")
    line = [PYTHON] + arguments(command, rest)
    if command == "test":
        os.chdir(ROOT)
        # The tests start Python many times over, and each would compile the course afresh.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
    if os.name != "nt":
        sys.stdout.flush()
        os.execve(PYTHON, line, environment)
    child = subprocess.Popen(line, env=environment)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:  # the child got it too, and decides when to stop
            continue


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run the same command again to finish setting up.")
