"""The built add-in in pyOpenVBA's interpreter, with its source unchanged.

The interpreter cannot call a DLL and differs from VBA in two ways. Both are mended here through its private names,
which is why its version is pinned.
"""

import pyopenvba
from pyopenvba.interpreter import VBAArray, _ast, _runtime

_coerce = _runtime.coerce


def _copying_coerce(value, declared):
    """VBA copies an array when it assigns one or passes it ByVal. The interpreter would share it."""
    if isinstance(value, VBAArray):
        value = VBAArray(list(value.bounds), element_type=value.element_type, items=list(value.items))
    return _coerce(value, declared)


_runtime.coerce = _copying_coerce


def load_addin(application, xlam, declared):
    """Add the add-in's standard modules. `declared` has a Python function for each Declare, by its name.

    Those functions get each argument as a slot, with `get` and `set`; for StrPtr(text) it is the text's own.
    """
    with pyopenvba.ExcelFile(xlam) as file:
        sources = file.vba_modules()
    for name, source in sources.items():
        if name.startswith("Framerel"):
            application.add_module(source, name=name)

    interpreter = application.interpreter
    functions = {name.lower(): function for name, function in declared.items()}
    call_by_name = interpreter._call_name

    def slot(expression, frame):
        if getattr(getattr(expression, "target", None), "name", "") == "StrPtr":
            expression = expression.args[0].value
        if isinstance(expression, _ast.Name):
            found = interpreter.lookup(expression.name, frame, want_slot=True)
            if isinstance(found, _runtime.Slot):
                return found
        return _runtime.Slot(interpreter.evaluate(expression, frame))

    def call(callee, arguments, frame, **options):
        if callee.name.lower() not in functions:
            return call_by_name(callee, arguments, frame, **options)
        return functions[callee.name.lower()](*(slot(argument.value, frame) for argument in arguments))

    interpreter._call_name = call
