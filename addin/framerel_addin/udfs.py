"""The xlwings UDF module: every function of the catalogue under its cell name, on every platform.

Arguments are cell values (number, text, None, list of rows). A refusal raises `framerel.FramerelError`, a ValueError.
"""

import inspect
import keyword
from collections.abc import Callable
from typing import Any

from framerel_addin.functions.call import call
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.declaration import ITEM_HELP, Function
from framerel_addin.xlwings_import import xlwings


def _udf(function: Function) -> Callable[..., Any]:
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    parameters = [
        inspect.Parameter(a.name + "_" * keyword.iskeyword(a.name), kind, default=None) for a in function.arguments
    ]
    signature = inspect.Signature([*parameters, inspect.Parameter("item", kind, default=None)])

    def udf(*arguments, **named):  # type: ignore[no-untyped-def]  # noqa: ANN002, ANN003, ANN202  (xlwings reads hints as converters)
        if named:
            bound = signature.bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        return call(function, arguments)

    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = function.summary
    udf.__signature__ = signature  # type: ignore[attr-defined]
    # ndim=2 tells a row from a column; without err_to_str an error cell would arrive as a blank.
    for name, text in zip(signature.parameters, [*(a.help for a in function.arguments), ITEM_HELP], strict=True):
        xlwings.arg(name, ndim=2, err_to_str=True, doc=text)(udf)
    return xlwings.func(category="framerel")(udf)


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
__all__ = list(FUNCTIONS)
