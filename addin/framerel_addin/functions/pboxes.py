"""P-boxes."""

from dataclasses import astuple
from typing import Any

import numpy as np

from framerel.errors import InputError
from framerel.numerics import Array
from framerel.probability.pbox.bounds import pbox_bounds
from framerel.probability.pbox.box import PBox
from framerel.probability.pbox.confidence import pbox_from_sample
from framerel.spelling import require_distinct
from framerel_addin.cells.records import read_sample
from framerel_addin.cells.tables import Row, Table
from framerel_addin.cells.values import Grid, read_id, read_number
from framerel_addin.cells.vocabulary import LAWS, PBOX_KINDS
from framerel_addin.functions.declaration import Argument, Example, Function, Item
from framerel_addin.functions.examples import BOX_HEADER
from framerel_addin.functions.limit_states import LIMIT_STATE

_LIMITS = {
    "mean_low": "Least mean",
    "mean_high": "Largest mean",
    "sd_low": "Least standard deviation",
    "sd_high": "Largest standard deviation",
}
_BOXES = Table(
    {"name": read_id, "law": LAWS.read, "mean_low": read_number, "mean_high": read_number},
    {"sd_low": read_number, "sd_high": read_number},
    (tuple(_LIMITS),),
)


def _box(row: Row) -> PBox:
    limits = [row.get(name, 0.0) if row["law"] == "constant" else row.need(name) for name in _LIMITS]
    try:
        return PBox(row["law"], *limits)
    except InputError as error:
        raise InputError("{place}: {cause}", place=row.place("name"), cause=error.message) from None


def read_boxes(grid: Grid, label: str) -> dict[str, PBox]:
    rows = _BOXES.read(grid, label)
    require_distinct((row["name"] for row in rows), label)
    return {row["name"]: _box(row) for row in rows}


def _cdf(law: str, *numbers: Any) -> Array:
    """Both bounds for each row, with one pass for each distinct box."""
    PBox(law, *numbers[:4])  # refuses the rows at fault
    *limits, x = np.broadcast_arrays(*map(np.atleast_1d, numbers))
    boxes, which = np.unique(np.column_stack(limits), axis=0, return_inverse=True)
    bounds = np.empty((2, len(x)))
    for at, box in enumerate(boxes):
        bounds[:, which.ravel() == at] = PBox(law, *box).cdf(x[which.ravel() == at])
    return bounds


KIND = Argument("kind", "envelope (default), parametric or any_dependence", PBOX_KINDS.read, optional=True)
BOUNDS = (
    Item("pf_high", "Upper bound on pf"),
    Item("pf_low", "Lower bound on pf"),
    Item("beta_low", "Lower bound on β"),
    Item("beta_high", "Upper bound on β"),
)

FUNCTIONS = (
    Function(
        "FR_PBOX",
        "Bounds on pf and β when means and standard deviations are known only as intervals.",
        (
            LIMIT_STATE,
            Argument("variables", "Table: name, law, mean_low, mean_high, sd_low, sd_high", read_boxes, whole=True),
            KIND,
        ),
        lambda lines, boxes, kind: pbox_bounds(lines, boxes, kind or "envelope"),
        BOUNDS,
        Example(
            ("R - S", [BOX_HEADER, ["R", "normal", 58, 62, 3, 4], ["S", "gumbel", 28, 32, 5, 7]]),
            6.40372e-3,
            "quadrature",
            tolerance=0.005,
        ),
    ),
    Function(
        "FR_PBOX_SAMPLE",
        "Confidence intervals of the mean and standard deviation of a small sample.",
        (
            Argument("sample", "Measured values", read_sample, whole=True),
            Argument("law", "Their law; normal if blank", LAWS.read, optional=True),
            Argument("confidence", "Of each interval; 0.95 if blank", optional=True),
        ),
        lambda sample, law, confidence: pbox_from_sample(
            sample, law or "normal", 0.95 if confidence is None else confidence
        ),
        (
            Item("limits", "The four limits as one row", lambda box: [list(astuple(box)[1:])], table=True),
            *(Item(name, text) for name, text in _LIMITS.items()),
        ),
        Example(([[10], [20], [30], [40], [50]],), 49.6324, "Student's t", "mean_high"),
    ),
    Function(
        "FR_PBOX_CDF",
        "Bounds on the probability that a p-box variable is at most x.",
        (
            Argument("law", "The law", LAWS.read),
            *(Argument(name, text) for name, text in _LIMITS.items()),
            Argument("x", "The value"),
        ),
        _cdf,
        (Item("low", "Lower bound", lambda bounds: bounds[0]), Item("high", "Upper bound", lambda bounds: bounds[1])),
        Example(("normal", 58, 62, 3, 4, 50), 0.02275013, "normal table", "high"),
        vectorised=True,
    ),
)
