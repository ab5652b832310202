"""Run the benchmarks: python tests/benchmarks/run.py [NAME ...]"""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
NAMES = sorted(path.stem for path in HERE.glob("*.py") if path.stem != "run")

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(NAMES):
        sys.exit(f"Choose from: {', '.join(NAMES)}")
    failed = False
    for name in sys.argv[1:] or NAMES:
        print(f"\n== {name} ==", flush=True)
        failed |= bool(subprocess.call([sys.executable, str(HERE / f"{name}.py")]))
    sys.exit(failed)
