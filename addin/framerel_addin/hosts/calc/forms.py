"""A function with the forms of its arguments that are proved, and the gate through which every call passes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any

from framerel_addin.hosts.calc.block import Block
from framerel_addin.hosts.calc.engine import ask
from framerel_addin.hosts.calc.parameters import UNPROVED, Parameter
from framerel_addin.hosts.calc.values import (
    Declined,
    Failure,
    declined,
    finite,
    first_declined,
    guarded,
    is_declined,
    rows_of,
    spread,
)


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


@dataclass(frozen=True)
class Call:
    """A form as one formula calls it."""

    form: Form
    slots: tuple[Slot, ...]

    def __call__(self, *given: Any) -> Any:
        arguments = list(given) + [None] * (len(self.slots) - len(given))
        for at, slot in enumerate(self.slots):
            if not slot.parameter.is_single and type(arguments[at]) is not Block:
                arguments[at] = Block(rows_of(arguments[at]), slot.origin is not Origin.COMPUTED)
        for slot, argument in zip(self.slots, arguments, strict=True):
            unknown = argument.unknown if type(argument) is Block else first_declined([argument])
            if unknown and not slot.parameter.is_handed_on:
                return unknown

        result = self._on_arrays(arguments)
        others = list(map(_other_reading, self.slots, arguments))
        is_doubtful = any(other is not argument for other, argument in zip(others, arguments, strict=True))
        if is_doubtful and not _are_same(result, self._on_arrays(others)):
            return declined(f"{self.form.name}: the result depends on empty or text cells in a way that is not proved")
        return result

    def _on_arrays(self, arguments: list[Any]) -> Any:
        """An array in the place of a single value gives an array of results."""
        places = [at for at, value in enumerate(arguments) if type(value) is list]
        if not places or (self.form.chooses and places[0] > 0):
            return guarded(self._on_single_values, arguments)
        if not all(self.slots[at].parameter.spreads for at in places):
            return declined(f"{self.form.name} of an array is not proved")

        def on_cells(*cells: Any) -> Any:
            single = list(arguments)
            for at, cell in zip(places, cells, strict=True):
                single[at] = cell
            used = (cell for at, cell in zip(places, cells, strict=True) if not self.slots[at].parameter.is_handed_on)
            result = first_declined(used) or guarded(self._on_single_values, single)
            return declined(f"{self.form.name} would give an array of arrays") if type(result) is list else result

        return guarded(spread, on_cells, [arguments[at] for at in places])

    def _on_single_values(self, arguments: list[Any]) -> Any:
        try:
            values = self._read(arguments)
            return _as_result(self.form.by(*values))
        except (OverflowError, ZeroDivisionError):
            raise Declined(f"{self.form.name}: it is not proved for these arguments") from None
        except Declined as reason:
            raise Declined(f"{self.form.name}: {reason}") from None

    def _read(self, arguments: list[Any]) -> list[Any]:
        """Excel reports an error among the single values before one within a range."""
        values = [None] * len(arguments)
        for at in sorted(range(len(arguments)), key=lambda at: not self.slots[at].parameter.is_single):
            values[at] = _read(self.slots[at], arguments[at])
        read = [(slot.parameter, value) for slot, value in zip(self.slots, values, strict=True)]
        if not all(parameter.allows(value) for parameter, value in read if parameter.allows):
            raise Failure("Num")
        is_each_proved = all(parameter.proved(value) for parameter, value in read if parameter.proved)
        if not is_each_proved or (self.form.proved and not self.form.proved(*values)):
            raise Declined("it is not proved for these arguments")
        return values


def _read(slot: Slot, argument: Any) -> Any:
    if slot.origin is Origin.LEFT_OFF:
        return slot.parameter.default
    if slot.origin is Origin.SKIPPED:
        return slot.parameter.skipped
    return slot.parameter.read(argument)


def _as_result(result: Any) -> Any:
    if type(result) is list:
        if not result or not result[0]:
            raise Declined("its result is an empty array")
        return result[0][0] if len(result) == len(result[0]) == 1 else result
    return finite(float(result)) if isinstance(result, float) or type(result) is int else result


def _other_reading(slot: Slot, argument: Any) -> Any:
    """Where the engine has lost what Excel knows of an argument, both readings must give the same result."""
    if type(argument) is not Block or slot.origin in (Origin.SKIPPED, Origin.LEFT_OFF):
        return argument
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
    def cells(result: Any) -> Sequence[Any]:
        return [[0.0 if cell is None else is_declined(cell) or cell for cell in row] for row in rows_of(result)]

    return cells(first) == cells(second)
