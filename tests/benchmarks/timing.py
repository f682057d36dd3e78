"""Timing, and the rows of a Markdown table."""

import time
import tracemalloc

import numpy as np

from framerel_addin.functions.cache import CACHE


def seconds(job, repeats=5):
    """The median, with the cache emptied before each run and after one run to warm up."""
    times = []
    for _ in range(repeats + 1):
        CACHE.clear()
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return float(np.median(times[1:]))


def megabytes(job):
    CACHE.clear()
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 2**20:.0f} MB"


def show(time_taken):
    return f"{time_taken * 1000:.3g} ms" if time_taken < 1 else f"{time_taken:.2f} s"


def row(what, ours, target, beside=""):
    print(f"| {what} | {show(ours)} | {beside} | {target} |", flush=True)


def against(name, theirs, ours):
    return f"{name} {show(theirs)} ({theirs / ours:.1f}×)"


def table_head():
    print("| Case | framerel | Beside it | Target |\n|---|---|---|---|")
