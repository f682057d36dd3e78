"""The process that answers Calc: a JSON line `[name, arguments]` in, a JSON line out, with null for an error."""

import json
import sys
from typing import Any

from framerel_addin.cells.values import CellError, read_number
from framerel_addin.functions.call import call
from framerel_addin.functions.catalogue import FUNCTIONS


def answer(name: str, arguments: list[Any]) -> Any:
    try:
        function = FUNCTIONS[name]
        # Calc passes a skipped argument, as in f(a;;b), as 0. Where 0 means nothing, it is a blank.
        takes_zero = [a.read is read_number or not a.optional or a.name == "correlation" for a in function.arguments]
        pairs = zip(arguments, [*takes_zero, False], strict=False)
        result = call(function, [None if value == 0 and not keep else value for value, keep in pairs])
    except (ValueError, KeyError):
        return None
    if isinstance(result, list):
        return [[None if isinstance(cell, CellError) else cell for cell in row] for row in result]
    return result


def main() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not reach Calc
    for line in sys.stdin.buffer:
        replies.write(json.dumps(answer(*json.loads(line))).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    main()
