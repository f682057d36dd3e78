"""Failure paths of a frame with ductile and brittle sections."""

from collections.abc import Callable
from dataclasses import replace

from framerel.errors import Message
from framerel.probability.indices import beta_to_pf
from framerel.structures.paths.analysis import FailurePaths, failure_paths
from framerel_addin.cells.values import Grid
from framerel_addin.functions import examples
from framerel_addin.functions.declaration import BETA, PF, PF_ERROR, Example, Function, Item
from framerel_addin.functions.frames import GEOMETRY, STATISTICS, on_frame, under, with_statistics


def _bound(level: int, side: int) -> Callable[[FailurePaths], float]:
    return lambda result: result.tree.levels[min(level, len(result.tree.levels)) - 1][side]


def _paths(result: FailurePaths) -> Grid:
    def chain(sections: tuple[Message | str, ...]) -> Message | str:
        return (
            sections[0]
            if len(sections) == 1
            else Message("{first} → {rest}", first=sections[0], rest=chain(sections[1:]))
        )

    rows = (
        [rank, one.pf, one.share, under(one.alternatives, chain(one.sections))]
        for rank, one in enumerate(result.paths, 1)
    )
    return [["rank", "pf", "share", "path"], *rows]


def _events(result: FailurePaths) -> Grid:
    names = [section.name for section in result.model.sections]
    rows = (
        [1 + (after is not None), None if after is None else names[after], names[section], beta, beta_to_pf(beta)]
        for after, section, beta in result.tree.events
    )
    return [["level", "after", "section", "beta", "pf"], *rows]


FUNCTIONS = (
    Function(
        "FR_FAILURE_PATHS",
        "Collapse of a frame section by section, with ductile and brittle sections.",
        GEOMETRY + STATISTICS,
        on_frame(with_statistics(failure_paths)),
        (
            replace(PF, help="Probability of collapse"),
            BETA,
            PF_ERROR,
            Item("pf_first", "Probability that any section fails", "first.pf"),
            Item("beta_first", "Its β", "first.beta"),
            *(
                Item(f"{name}_{word}", f"Simple {text} bound {where}", _bound(level, side))
                for name, level, where in (
                    ("level1", 1, "on the first failure"),
                    ("level2", 2, "on two failures"),
                    ("simple", 999, "on collapse"),
                )
                for side, (word, text) in enumerate((("low", "lower"), ("high", "upper")))
            ),
            Item("pf_pruned", "The part of pf on paths that are not listed"),
            Item("paths", "rank, pf, share, path", _paths, table=True),
            Item(
                "levels",
                "level, low, high: simple bounds on that many failures",
                lambda result: [
                    ["level", "low", "high"],
                    *([at, *bounds] for at, bounds in enumerate(result.tree.levels, 1)),
                ],
                table=True,
            ),
            Item("events", "level, after, section, beta, pf of the margins at levels 1 and 2", _events, table=True),
        ),
        Example(examples.BEAM, 1.474e-3, "the paper on a beam", tolerance=1e-3),
    ),
)
