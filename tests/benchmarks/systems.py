"""FR_SERIES on several shapes, beside scipy: python -m tests.benchmarks.systems"""

import numpy as np
from scipy import stats

from framerel_addin import udfs as fr
from tests.benchmarks.timing import against, row, seconds, table_head


def of_directions(directions):
    directions = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    return directions @ directions.T


def one_factor(count):
    loadings = np.linspace(0.3, 0.9, count)
    return np.outer(loadings, loadings) + np.diag(1 - loadings**2)


def chain(count, rho):
    return rho ** np.abs(np.subtract.outer(np.arange(count), np.arange(count)))


def shapes(count=20):
    rng = np.random.default_rng(0)
    sparse = rng.random((count, 8)) * (rng.random((count, 8)) < 0.6) + np.eye(8)[0] * 0.5
    return {
        "in 8 variables": of_directions(sparse),
        "one common factor, unequal loadings": one_factor(count),
        "three factors, full rank": of_directions(np.hstack([rng.random((count, 3)), 0.6 * np.eye(count)])),
        "a chain, r = 0.9 between neighbours": chain(count, 0.9),
        "random, full rank, both signs": of_directions(rng.standard_normal((count, count + 5))),
    }


def by_scipy(betas, matrix):
    """As a sum of disjoint events, since 1 − cdf has no digits left at this depth."""
    total = stats.norm.sf(betas[0])
    for count in range(2, len(betas) + 1):
        flip = np.r_[np.ones(count - 1), -1]
        covariance = matrix[:count, :count] * np.outer(flip, flip)
        total += stats.multivariate_normal(cov=covariance, allow_singular=True, seed=0).cdf(flip * betas[:count])
    return total


def series():
    for name, matrix in shapes().items():
        for depth, betas in (("β 4 to 5", np.linspace(4, 5, 20)), ("β near 4", np.linspace(3.9, 4.1, 20))):
            cells = betas.tolist(), matrix.tolist()
            ours, theirs = (
                seconds(lambda c=cells: fr.FR_SERIES(*c), 15),
                seconds(lambda b=betas, m=matrix: by_scipy(b, m), 3),
            )
            gap = by_scipy(betas, matrix) / fr.FR_SERIES(*cells) - 1
            beside = (
                f"{against('scipy', theirs, ours)}, {gap:+.1%} apart; `pf_error` {fr.FR_SERIES(*cells, 'pf_error'):.2%}"
            )
            row(f"20 margins, {name}, {depth}", ours, "10× faster", beside)


if __name__ == "__main__":
    table_head()
    series()
