"""Giving each member its forces: a row for each case at each of its stations."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from framerel.errors import Message, Warnings, require, warn_if
from framerel.numerics import Array
from framerel.spelling import as_seen, hint
from framerel.steel.combinations import Action
from framerel.steel.members import MY, VZ, MemberForces, SteelMember
from framerel_addin.cells.steel.forces import NAMES_SHOWN, ForceTable
from framerel_addin.cells.tables import DASHES
from framerel_addin.cells.values import is_blank

MAX_STATIONS = 200
_LIKE_A_COMBINATION = re.compile(
    r"comb|envel|^(ULS|SLS)|^CO\d|комб|сочет|сполуч|^РС[НУЗ]|обвідн|огибающ|\d[.,]\d+\s*\*?\s*\w+\s*\+", re.IGNORECASE
)
_TORSION, _SHEAR_Y = 4, 5
_UNSEEN_MOMENT = 0.05
"""Of the member's moments. A load in the span that adds less, as a brace's own weight may, needs no warning."""
_SAME_SPAN = 1.1
_NO_ROW = Message("forces lacks a case for these members, which is taken as 0; check that all was pasted: {names}")
_REPEATED = Message(
    "forces has several rows for one case of these members, which are taken as stations and not added: {names}"
)
_UNLOADED = Message("these members have no force at any station that forces gives: {names}")
_ENDS_ONLY = Message(
    "forces gives only the ends of these members, so the moment in the span is estimated from the shear, over "
    "the longest buckling length unless the stations tell the span; export more stations: {names}"
)
_HAIR = 1e-9


def forces_of(
    table: ForceTable, members: Sequence[SteelMember], actions: Sequence[Action]
) -> tuple[list[MemberForces], Warnings]:
    cases, warnings = _case_numbers(table, actions)
    owners, strangers = _numbers(table.members, [member.id for member in members])
    warnings += warn_if(
        bool(strangers),
        "forces has {count} members that members does not list, and they are not checked: {names}",
        count=len(strangers),
        names=strangers[:NAMES_SHOWN],
    )
    rows = np.flatnonzero((cases >= 0) & (owners >= 0))
    stations = np.zeros(len(cases)) if table.stations is None else table.stations
    rows = rows[np.lexsort((stations[rows], cases[rows], owners[rows]))]
    starts = np.searchsorted(owners[rows], np.arange(len(members) + 1))
    lacking = [member.id for member, count in zip(members, np.diff(starts), strict=True) if not count]
    require(
        not lacking,
        "forces has no rows for the members {names}{hint}",
        names=lacking[:NAMES_SHOWN],
        hint=hint(lacking[0], strangers[:1000]) if lacking else "",
    )

    reader = _Stations(table, len(actions))
    cases, stations, values = cases[rows], stations[rows], table.values[rows]
    parts = map(slice, starts.tolist(), starts[1:].tolist())
    forces = [
        reader.of(member, cases[part], stations[part], values[part])
        for member, part in zip(members, parts, strict=True)
    ]
    doubts = tuple(Message(doubt.template, names=names[:NAMES_SHOWN]) for doubt, names in reader.doubted.items())
    return forces, warnings + doubts


def _numbers(typed: list[str], known: list[str]) -> tuple[Array, list[str]]:
    """The place of each among the known names, or −1; and the names that have none."""
    exact = {name: at for at, name in enumerate(known)}
    alike = {as_seen(name.upper()): at for at, name in enumerate(known)}
    places = {name: exact.get(name, alike.get(as_seen(name.upper()), -1)) for name in dict.fromkeys(typed)}
    return np.array([places[name] for name in typed]), [name for name, at in places.items() if at < 0]


def _case_numbers(table: ForceTable, actions: Sequence[Action]) -> tuple[Array, Warnings]:
    known = [action.case for action in actions]
    numbers, strangers = _numbers(table.cases, known)
    unknown = [name for name in strangers if not _LIKE_A_COMBINATION.search(name)]
    require(
        not unknown,
        "forces has the cases {names}, which actions does not list{hint}",
        names=unknown[:NAMES_SHOWN],
        hint=hint(unknown[0], known) if unknown else "",
    )
    present = set(numbers.tolist())
    absent = [name for at, name in enumerate(known) if at not in present]
    combined = [name for name in known if name in absent and name in table.left_out]
    combined += [name for name in known if _LIKE_A_COMBINATION.search(name)]
    require(not combined, "actions lists the combinations {names}; list load cases only", names=combined[:NAMES_SHOWN])
    if table.forms is not None:
        _refuse_dynamic_cases(table)

    warnings = warn_if(
        bool(strangers),
        "{place} has combinations or envelopes, which are left out: {names}",
        place="forces",
        names=strangers[:NAMES_SHOWN],
    )
    return numbers, warnings + warn_if(
        bool(absent), "forces has no rows for the cases {names}", names=absent[:NAMES_SHOWN]
    )


def _refuse_dynamic_cases(table: ForceTable) -> None:
    forms = defaultdict(set)
    for case, form in set(zip(table.cases, table.forms or (), strict=True)):
        if not is_blank(form) and form not in DASHES:
            forms[case].add(form)
    dynamic = sorted(case for case, own in forms.items() if len(own) > 1)
    require(
        not dynamic,
        "the cases {names} are dynamic, with a row for each form; give their total as one static case",
        names=dynamic,
    )


class _Stations:
    """Makes one member's forces from its rows, which are sorted by case and station."""

    def __init__(self, table: ForceTable, case_count: int) -> None:
        self._table, self._case_count = table, case_count
        self.doubted: dict[Message, list[str]] = defaultdict(list)

    def of(self, member: SteelMember, cases: Array, stations: Array, rows: Array) -> MemberForces:
        counts = np.bincount(cases, minlength=self._case_count)
        count = int(counts.max())
        require(
            count <= MAX_STATIONS, "member {name} has more than {limit} stations", name=member.id, limit=MAX_STATIONS
        )
        if self._table.stations is not None and not counts.all():
            self.doubted[_NO_ROW].append(member.id)
        if counts.min() == count and (stations.reshape(-1, count) == stations[:count]).all():
            places, values = stations[:count], rows.reshape(self._case_count, count, -1)
        else:
            places, values = self._aligned(member, cases, stations, rows)

        torsion, shear_y = np.abs(values[..., _TORSION:]).max(axis=1).sum(axis=0).tolist()
        values, length = values[..., :_TORSION], float(places[-1] - places[0])
        if not values.any():
            self.doubted[_UNLOADED].append(member.id)
        if length == 0 and count > 1:
            self.doubted[_REPEATED].append(member.id)
        if length == 0 or not self._table.has_order:
            return MemberForces(values, None, None, torsion, shear_y)
        positions = (places - places[0]) / length
        is_in_metres = not self._table.are_numbered and places[0] == 0 and length != 1
        span = length if is_in_metres else _span_by_shear(values)
        if len(places) == 2 and self._table.shear_sign:
            values, positions = self._with_middle(member, values, span, self._table.shear_sign)
        return MemberForces(values, positions, span, torsion, shear_y)

    def _aligned(self, member: SteelMember, cases: Array, stations: Array, rows: Array) -> tuple[Array, Array]:
        """Each case is taken at the stations of all. A station that stands twice is a jump."""
        by_case = {case: cases == case for case in np.unique(cases).tolist()}
        distinct = np.unique(stations)
        repeats = np.max([np.sum(stations[own, None] == distinct, axis=0) for own in by_case.values()], axis=0)
        require(
            len(distinct) > 1 or all(own.sum() in (1, repeats[0]) for own in by_case.values()),
            "forces has more rows for one case of member {name} than for another; add the column station",
            name=member.id,
        )
        places = np.repeat(distinct, repeats)
        values = np.zeros((self._case_count, len(places), rows.shape[1]))
        for case, own in by_case.items():
            for force, column in enumerate(rows[own].T):
                values[case, :, force] = np.interp(_parted(places), _parted(stations[own]), column)
        return places, values

    def _with_middle(self, member: SteelMember, ends: Array, span: float | None, sign: int) -> tuple[Array, Array]:
        """A shear that changes between the two ends tells of a load in the span, which is taken as distributed."""
        change = ends[:, 0, VZ] - ends[:, 1, VZ]
        if not change.any():
            return ends, np.array([0.0, 1.0])
        length = span or (member.length_y and max(member.length_y, member.length_z, member.length_lt))
        require(
            length > 0,
            "forces gives only the ends of member {name}, which is loaded in its span; export more stations",
            name=member.id,
        )
        by_slope = float((ends[:, 1, MY] - ends[:, 0, MY]) @ ends[..., VZ].sum(axis=1))
        is_told = abs(by_slope) > _UNSEEN_MOMENT * length * float(np.sum(ends[..., VZ] ** 2))
        added = (np.sign(by_slope) if is_told else sign) * change * length / 8
        middle = ends.mean(axis=1)
        middle[:, MY] += added
        if np.abs(added).sum() > _UNSEEN_MOMENT * max(
            np.abs(ends[..., MY]).max(axis=1).sum(), member.section.wel_y * 1000 * member.steel.fy
        ):
            self.doubted[_ENDS_ONLY].append(member.id)
        return np.stack([ends[:, 0], middle, ends[:, 1]], axis=1), np.array([0.0, 0.5, 1.0])


def _parted(stations: Array) -> Array:
    """Sorted stations, with each repeat a hair after the one before."""
    return stations + _HAIR * (np.arange(len(stations)) - np.searchsorted(stations, stations))


def _span_by_shear(values: Array) -> float | None:
    """Numbered stations have no length. The moment's change over the mean shear is one, if the cases agree."""
    shears = values[:, 0, VZ] + values[:, -1, VZ]
    is_telling = np.abs(shears) > np.abs(values[..., VZ]).max()
    if not is_telling.any():
        return None
    spans = 2 * np.abs((values[:, -1, MY] - values[:, 0, MY])[is_telling] / shears[is_telling])
    return float(spans.max()) if 0 < spans.max() <= _SAME_SPAN * spans.min() else None
