"""A function with the forms of its arguments that are proved, and the gate through which every call passes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.engine import ask
from framerel_addin.hosts.recalculator.parameters import UNPROVED, Parameter
from framerel_addin.hosts.recalculator.values import (
    Declined,
    Failure,
    declined,
    finite,
    guarded,
    is_declined,
    rows_of,
    spread,
)

_NOT_PROVED = "it is not proved for these arguments"


class Form:
    """`by` computes from the arguments as read; without it, the engine's function of that name does.

    `proved` is true of the arguments for which the result has been compared with a spreadsheet's.
    The last `repeats` parameters may come again. `gives_array` is set if the result may be an array.
    A form that `chooses` hands on an array among its later arguments whole, if its first is a single value.
    """

    def __init__(
        self,
        name: str,
        *parameters: Parameter,
        by: Callable[..., Any] | None = None,
        proved: Callable[..., bool] | None = None,
        repeats: int = 0,
        gives_array: bool = False,
        chooses: bool = False,
    ) -> None:
        self.name = name
        self.parameters = parameters
        self.by = by or partial(from_engine, name)
        self.proved = proved
        self.repeats = repeats
        self.gives_array = gives_array
        self.chooses = chooses

    def parameters_for(self, count: int) -> tuple[Parameter, ...]:
        """One for each of `count` arguments, and then those that are left off."""
        parameters = self.parameters
        while self.repeats and len(parameters) < count:
            parameters += self.parameters[-self.repeats :]
        if len(parameters) < count or any(parameter.default is UNPROVED for parameter in parameters[count:]):
            raise Declined(f"{self.name} with {count} arguments is not proved")
        return parameters


def from_engine(name: str, *arguments: Any) -> Any:
    """A list of numbers goes as a row, and a last argument of None is left off.

    The engine's errors are not to be trusted: the forms give those that are proved.
    """
    given = [[value] if type(value) is list and list not in map(type, value[:1]) else value for value in arguments]
    while given and given[-1] is None:
        given.pop()
    result = ask(name, *given)
    if type(result) is dict:
        raise Declined("it has no proved result for these arguments")
    return result


def failing(name: str, kind: str, when: Callable[..., bool]) -> Callable[..., Any]:
    """The engine's function, with the error of that `kind` for some arguments."""

    def evaluate(*arguments: Any) -> Any:
        if when(*arguments):
            raise Failure(kind)
        return from_engine(name, *arguments)

    return evaluate


class Origin(Enum):
    REFERENCE = auto()
    COMPUTED = auto()
    EITHER = auto()
    """Such as IF(A1, B1, 0)."""
    SKIPPED = auto()
    LEFT_OFF = auto()


@dataclass(frozen=True)
class Slot:
    """One argument of one call. If `is_cut`, it comes from whole columns, of whose empty rows only one is passed."""

    parameter: Parameter
    origin: Origin
    is_cut: bool = False


class Call:
    """A form as one formula calls it: the gate."""

    def __init__(self, form: Form, slots: Sequence[Slot]) -> None:
        self._form = form
        self._slots = slots
        self._parameters = [slot.parameter for slot in slots]
        given = [at for at, slot in enumerate(slots) if slot.origin not in (Origin.SKIPPED, Origin.LEFT_OFF)]
        self._ranges = [at for at in given if not slots[at].parameter.is_single]
        self._singles = [at for at in given if slots[at].parameter.is_single]
        self._unread = [_stand_in(slot) for slot in slots]
        self._limits = [(at, one.allows) for at, one in enumerate(self._parameters) if one.allows]

    def __call__(self, *given: Any) -> Any:
        arguments = list(given)
        for at in self._singles:
            if is_declined(arguments[at]) and not self._parameters[at].is_handed_on:
                return arguments[at]
        if not self._ranges:
            return self._on_arrays(arguments)

        others = arguments.copy()
        for at in self._ranges:
            slot = self._slots[at]
            if type(arguments[at]) is not Block:
                arguments[at] = Block(rows_of(arguments[at]), slot.origin is not Origin.COMPUTED)
            if arguments[at].unknown and not slot.parameter.is_handed_on:
                return arguments[at].unknown
            others[at] = _other_reading(slot, arguments[at])
        result = self._on_arrays(arguments)
        is_doubtful = any(others[at] is not arguments[at] for at in self._ranges)
        if is_doubtful and not _are_same(result, self._on_arrays(others)):
            return declined(f"{self._form.name}: how its result depends on empty or text cells is not proved")
        return result

    def _on_arrays(self, arguments: list[Any]) -> Any:
        """An array in the place of a single value gives an array of results."""
        places = [at for at in self._singles if type(arguments[at]) is list]
        if not places or (self._form.chooses and places[0] > 0):
            return guarded(self._on_single_values, arguments)
        if not all(self._parameters[at].spreads for at in places):
            return declined(f"{self._form.name} of an array is not proved")

        def on_cells(*cells: Any) -> Any:
            single = arguments.copy()
            for at, cell in zip(places, cells, strict=True):
                if is_declined(cell) and not self._parameters[at].is_handed_on:
                    return cell
                single[at] = cell
            result = guarded(self._on_single_values, single)
            return declined(f"{self._form.name} would give an array of arrays") if type(result) is list else result

        return guarded(spread, on_cells, [arguments[at] for at in places])

    def _on_single_values(self, arguments: list[Any]) -> Any:
        try:
            return _as_result(self._form.by(*self._read(arguments)))
        except Declined as reason:
            raise Declined(f"{self._form.name}: {reason}") from None

    def _read(self, arguments: list[Any]) -> list[Any]:
        """Excel reports an error among the single values before one within a range."""
        values = self._unread.copy()
        for at in self._singles + self._ranges:
            parameter = self._parameters[at]
            value = values[at] = parameter.read(arguments[at])
            if parameter.proved and not parameter.proved(value):
                raise Declined(_NOT_PROVED)
        for at, allows in self._limits:
            if not allows(values[at]):
                raise Failure("Num")
        if self._form.proved and not self._form.proved(*values):
            raise Declined(_NOT_PROVED)
        return values


def _stand_in(slot: Slot) -> Any:
    """The value of an argument that is not given."""
    return slot.parameter.skipped if slot.origin is Origin.SKIPPED else slot.parameter.default


def _as_result(result: Any) -> Any:
    if type(result) is list:
        if not result or not result[0]:
            raise Declined("its result is an empty array")
        return result[0][0] if len(result) == len(result[0]) == 1 else result
    return finite(float(result)) if isinstance(result, float) or type(result) is int else result


def _other_reading(slot: Slot, argument: Block) -> Block:
    """Where the engine has lost what Excel knows of an argument, both readings must give the same result."""
    if slot.is_cut:
        argument = argument.longer
    if slot.origin is Origin.REFERENCE:
        return argument
    if argument.shape != (1, 1):
        if type(None) not in argument.kinds:
            return argument
        # A blank that has passed through a function may have become 0.
        return Block([[0.0 if cell is None else cell for cell in row] for row in argument.rows], is_reference=False)
    if slot.origin is Origin.EITHER and argument.kinds & {str, bool}:
        return Block(argument.rows, is_reference=False)
    return argument


def _are_same(first: Any, second: Any) -> bool:
    if type(first) is float and type(second) is float:
        return first == second

    def cells(result: Any) -> Sequence[Any]:
        return [[0.0 if cell is None else is_declined(cell) or cell for cell in row] for row in rows_of(result)]

    return cells(first) == cells(second)
