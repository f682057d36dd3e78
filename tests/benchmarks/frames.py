"""Frames, each in a process of its own, beside release 0.1.0. No other program gives a frame's β."""

import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

from tests.support import ROOT

RELEASE = "afb2d94"
PATIENCE = 120
CASES = (
    ("Portal, curve", "office(1, 1)", 7, "0.1 s"),
    ("Pitched portal, curve, one wind", "pitched_portal(['left'])", 7, "0.1 s"),
    ("The same with two winds in a group", "pitched_portal()", 7, ""),
    ("Office frame 3×2, curve", "office(3, 2)", 5, "0.5 s"),
    ("Office frame 10×4, curve", "office(10, 4)", 3, "5 s"),
    ("Tower of 268 sections", "designed_tower(1, 10, 5)", 3, "2 s"),
    ("Tower of 1,038 sections", "designed_tower(2, 20, 10)", 3, "2 s"),
)
JOB = """
import json, statistics, time
import framerel
from examples import *
framerel.frame_reliability(*portal())
try:
    problem, times = {problem}, []
    for _ in range({repeats}):
        start = time.perf_counter()
        result = framerel.frame_reliability(*problem)
        result.pf, result.warnings
        times.append(time.perf_counter() - start)
    result.contributions
    peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) >> 10
    print(json.dumps([statistics.median(times), result.pf_error, peak]))
except (framerel.FramerelError, TypeError):
    print(json.dumps("refused"))
"""


def measure(folder, problem, repeats):
    """(seconds, pf_error, MB) with the package in `folder`, or why there is no result."""
    command = [sys.executable, "-c", JOB.format(problem=problem, repeats=repeats)]
    try:
        return json.loads(subprocess.run(command, cwd=folder, capture_output=True, timeout=PATIENCE, check=True).stdout)
    except subprocess.TimeoutExpired:
        return f"over {PATIENCE} s"


def beside_the_release():
    """For each case: its name, our result, the release's, and the target."""
    with tempfile.TemporaryDirectory() as now, tempfile.TemporaryDirectory() as released:
        archive = subprocess.run(["git", "archive", RELEASE, "framerel"], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
            files.extractall(released)
        shutil.copytree(ROOT / "framerel", Path(now) / "framerel")
        for folder in (now, released):
            shutil.copy(ROOT / "tests" / "structures" / "examples.py", folder)
        for name, problem, repeats, target in CASES:
            yield name, measure(now, problem, repeats), measure(released, problem, 1), target
