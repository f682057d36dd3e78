"""Runs the generator's ordinary frames, and compares each with the independent method where that can be afforded.

    python -m tests.benchmarks.survey [--count 1000] [--keep references.json]

The independent results take most of the time and do not depend on the solver; `--keep` stores them for the next run.
"""

import argparse
import json
import time
from collections import Counter
from pathlib import Path

import numpy as np

from framerel import FramerelError, frame_reliability
from tests.structures.generator import ordinary_frame

AFFORDABLE_SECTIONS = 45


def reference(seed, kept):
    """The independent pf and its relative error, or None."""
    if str(seed) not in kept:
        oracle = ordinary_frame(seed).oracle()
        try:
            kept[str(seed)] = oracle.estimate() if oracle.sections <= AFFORDABLE_SECTIONS else None
        except FramerelError:  # its sampler did not converge
            kept[str(seed)] = None
    return kept[str(seed)]


def survey(seeds, kept):
    refused, rows, warnings = [], [], Counter()
    for seed in seeds:
        problem, start = ordinary_frame(seed), time.perf_counter()
        try:
            result = frame_reliability(*problem.arguments)
            pf, seconds = result.pf, time.perf_counter() - start
        except FramerelError as error:
            refused.append(seed)
            print(f"frame {seed} ({problem.kind}) is refused: {error}")
            continue
        warnings.update(message.template[:50] for message in result.warnings)
        other, other_error = reference(seed, kept) or (np.nan, np.nan)
        errors = np.log(pf / other) / np.hypot(result.pf_error, other_error)
        rows.append((result.beta, result.pf_error, seconds, pf / other - 1, errors))
        if abs(errors) > 3:
            print(f"frame {seed} ({problem.kind}): β {result.beta:.2f}, pf {pf / other - 1:+.1%}, {errors:+.1f} errors")
    return refused, np.array(rows), warnings


def report(refused, rows, warnings):
    betas, stated, seconds = rows[:, :3].T
    differences, errors = rows[np.isfinite(rows[:, 3]), 3:].T
    print(f"{len(rows) + len(refused)} frames, {len(refused)} refused; β from {betas.min():.2f} to {betas.max():.2f}")
    print(f"stated error: median {np.median(stated):.2%}, largest {stated.max():.2%}")
    print(f"seconds: median {np.median(seconds):.2f}, largest {seconds.max():.2f}")
    print(f"{len(errors)} compared. pf differs by {differences.mean():+.2%} on average")
    print(f"and by {np.abs(differences).max():.1%} at most")
    print(f"in standard errors: rms {np.sqrt(np.mean(errors**2)):.2f}, largest {np.abs(errors).max():.1f}")
    print(f"beyond 2: {np.mean(np.abs(errors) > 2):.1%}; beyond 3: {np.count_nonzero(np.abs(errors) > 3)}")
    for template, count in warnings.most_common():
        print(f"{count} warn: {template}…")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    kept = json.loads(options.keep.read_text()) if options.keep and options.keep.exists() else {}
    report(*survey(range(options.count), kept))
    if options.keep:
        options.keep.write_text(json.dumps(kept))
