"""What several test files share."""

from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special, stats

ROOT = Path(__file__).parent.parent


def shared_data(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the reference data {name} are not beside the checkout")
    return path.read_text(encoding="utf-8")


def reference_law(name, mean, sd):
    """The law in scipy.stats, fitted without framerel."""
    v = sd / mean if mean else None
    if name == "weibull":
        shape = optimize.brentq(
            lambda b: special.gamma(1 + 2 / b) / special.gamma(1 + 1 / b) ** 2 - 1 - v**2, 0.1, 500, xtol=1e-14
        )
        return stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))
    scale = sd * np.sqrt(6) / np.pi
    return {
        "normal": lambda: stats.norm(mean, sd),
        "lognormal": lambda: stats.lognorm(np.sqrt(np.log1p(v**2)), scale=mean / np.sqrt(1 + v**2)),
        "gumbel": lambda: stats.gumbel_r(mean - np.euler_gamma * scale, scale),
        "gamma": lambda: stats.gamma(v**-2, scale=mean * v**2),
        "uniform": lambda: stats.uniform(mean - np.sqrt(3) * sd, np.sqrt(12) * sd),
        "exponential": lambda: stats.expon(mean - sd, sd),
    }[name]()
