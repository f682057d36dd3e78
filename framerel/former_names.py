"""Keeps solver functions importable from where release 0.1.0 had them."""

import sys
from importlib import import_module

_MOVED_MODULES = {"framerel.structures.trusses.load_test": "framerel.structures.trusses.trial_loading"}
_MOVED_NAMES = (
    ("snow_density", "framerel.loads.process", "framerel.loads.snow_density"),
    ("minimum_weight", "framerel.structures.frames.collapse", "framerel.structures.frames.weight"),
    ("MinimumWeight", "framerel.structures.frames.collapse", "framerel.structures.frames.weight"),
)


def register() -> None:
    for former, present in _MOVED_MODULES.items():
        package, _, name = former.rpartition(".")
        sys.modules[former] = import_module(present)
        setattr(import_module(package), name, sys.modules[former])
    for name, former, present in _MOVED_NAMES:
        setattr(import_module(former), name, getattr(import_module(present), name))
