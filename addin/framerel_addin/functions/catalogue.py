"""All cell functions, by topic and by name."""

from framerel_addin.cells.names import Names
from framerel_addin.functions import (
    drawings,
    failure_paths,
    frames,
    limit_states,
    loads,
    members,
    pboxes,
    probability,
    schedules,
    sheets,
    steel_frames,
    steel_members,
    steel_sections,
    trusses,
)
from framerel_addin.functions.declaration import Function


def find(name: str) -> Function:
    return FUNCTIONS[_NAMES.read(name, "function")]


TOPICS: dict[str, tuple[Function, ...]] = {
    "Steel from the drawing": steel_sections.FUNCTIONS + steel_members.FUNCTIONS + steel_frames.FUNCTIONS,
    "Probability": probability.FUNCTIONS,
    "Loads and members": loads.FUNCTIONS + members.FUNCTIONS + schedules.FUNCTIONS,
    "Limit states and systems": limit_states.FUNCTIONS,
    "Frames and beams": frames.FUNCTIONS + failure_paths.FUNCTIONS,
    "P-boxes and trusses": pboxes.FUNCTIONS + trusses.FUNCTIONS,
    "Sheet helpers": (*drawings.FUNCTIONS, *sheets.FUNCTIONS, sheets.help_function(find)),
}
FUNCTIONS = {function.name: function for topic in TOPICS.values() for function in topic}
_NAMES = Names({name: name.removeprefix("FR_") for name in FUNCTIONS})
