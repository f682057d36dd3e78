"""A regular frame of storeys and bays on fixed bases."""

from collections.abc import Sequence

import numpy as np

from framerel.errors import require
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.geometry import MAX_BARS, Load, Node


def regular_frame(
    storeys: Sequence[float],
    bays: Sequence[float],
    column_mp: Sequence[float],
    beam_mp: Sequence[float],
    wind: Sequence[float] = (0,),
    point_load: Sequence[float] = (0,),
    spread_load: Sequence[float] = (0,),
) -> Frame:
    """`storeys` are heights from the ground up, and `bays` widths from the left.

    The other arguments have one value, or one for each storey.
    Case Wind pushes the left joints to the right. Case Floor acts down, at each mid-span and along each beam.
    """
    count = len(storeys) * (2 * len(bays) + 1)
    require(count <= MAX_BARS, "members must have 1 to {limit} rows; found {count}", limit=MAX_BARS, count=count)
    for name, sizes in (("storeys", storeys), ("bays", bays)):
        require(min(sizes) > 0, "{name} must be above 0; found {found}", name=name, found=min(sizes))
    given = {
        "column_mp": column_mp,
        "beam_mp": beam_mp,
        "wind": wind,
        "point_load": point_load,
        "spread_load": spread_load,
    }
    for name, values in given.items():
        require(
            len(values) in (1, len(storeys)),
            "{name} must have one value, or one for each of the {count} storeys",
            name=name,
            count=len(storeys),
        )
    xs = np.cumsum([0, *bays]).tolist()
    ys = np.cumsum([0, *storeys]).tolist()
    nodes = [
        Node(f"N{level}-{line}", x, y, None if level else "fixed")
        for level, y in enumerate(ys)
        for line, x in enumerate(xs, 1)
    ]
    members, loads = [], []
    for level in range(1, len(ys)):
        column, beam, push, point, spread = (values[(level - 1) % len(values)] for values in given.values())
        if push:
            loads.append(Load("Wind", node=f"N{level}-1", fx=push))
        for line in range(1, len(xs) + 1):
            foot, head = f"N{level - 1}-{line}", f"N{level}-{line}"
            members.append(Member(f"C{level}-{line}", foot, head, column, group=f"columns {level}"))
        for bay in range(1, len(xs)):
            name = f"B{level}-{bay}"
            members.append(Member(name, f"N{level}-{bay}", f"N{level}-{bay + 1}", beam, group=f"beams {level}"))
            if point:
                loads.append(Load("Floor", member=name, fy=-point, at=0.5))
            if spread:
                loads.append(Load("Floor", member=name, qy=-spread))
    return Frame(nodes, members, loads)
