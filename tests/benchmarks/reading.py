"""Half a million simulated rows: CPU time against pandas, peak memory, and the refusal of more.

Each read has a process of its own, so that its peak is its own. Memory is measured as on Linux.
"""

import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before numpy loads
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
from made_up_files import as_exported, shop_export  # noqa: E402

from esteach_kit.reading import read, size_limits  # noqa: E402

ROWS = 541_909  # as in UCI's Online Retail
MOST_TIMES_PANDAS = 15
MOST_MEGABYTES = 1500


def write_invoices(path):
    path.write_bytes(as_exported(shop_export(ROWS)))


def write_payments(path):
    """Nearly every row has a time and a number of its own, so little work can be shared."""
    random = np.random.default_rng(0)
    seconds = pd.to_timedelta(np.sort(random.integers(3 * 365 * 86400, size=ROWS)), "s")
    table = {
        "Receipt": range(100_001, 100_001 + ROWS),
        "Created": pd.Timestamp("2021-01-01") + seconds,
        "Amount": random.lognormal(4, 1, ROWS).round(2),
    }
    pd.DataFrame(table).to_csv(path, index=False)


def by_pandas(path, dates, column):
    table = pd.read_csv(path, encoding="latin-1", parse_dates=[dates])
    return table.resample("MS", on=dates)[column].sum().to_period("M")


def by_esteach(path, dates, column):
    return read(path, column=column, every="month").series


def refusal(path):
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    try:
        read(path)
    except ValueError as error:
        return str(error)
    return "It was read."


def measured(work, *arguments):
    start = time.process_time()
    result = work(*arguments)
    status = Path("/proc/self/status").read_text()
    peak_kilobytes = int(status.partition("VmHWM:")[2].split()[0])
    return result, time.process_time() - start, peak_kilobytes * 1024 / 1e6


def alone(work, *arguments):
    """Return what `work` gives in a new process, its CPU seconds, and the peak megabytes."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(measured, work, *arguments).result()


def race(path, write, dates, column):
    write(path)
    turns = [[alone(way, path, dates, column) for way in (by_esteach, by_pandas)] for _ in range(3)]
    ours, theirs = np.median([[seconds for _, seconds, _ in turn] for turn in turns], axis=0)
    (series, _, peak), (expected, _, _) = turns[0]
    np.testing.assert_allclose(series, expected[series.index])
    print(
        f"{path.stem}, {ROWS:,} rows, {path.stat().st_size / 1e6:.0f} MB: {ours:.1f} s against "
        f"{theirs:.2f} s, {ours / theirs:.1f}x. Peak {peak:.0f} MB"
    )
    return ours <= MOST_TIMES_PANDAS * theirs and peak < MOST_MEGABYTES


def too_large(path):
    path.write_bytes(b"2024-01-01,12.50\n" * (size_limits.MAX_BYTES // 17 + 1))
    message, seconds, _ = alone(refusal, path)
    print(f"Just over the limit, with 1 GB of memory allowed: {seconds:.3f} s. {message}")
    return "over the limit" in message


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        met = [
            race(folder / "invoices.csv", write_invoices, "InvoiceDate", "Quantity"),
            race(folder / "payments.csv", write_payments, "Created", "Amount"),
            too_large(folder / "large.csv"),
        ]
    sys.exit(not all(met))
