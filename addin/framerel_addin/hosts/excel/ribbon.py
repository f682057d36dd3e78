"""The framerel tab. Its labels come from VBA, which knows the user's language."""

from lxml import etree
from lxml.builder import ElementMaker

from framerel_addin.cells.languages import LANGUAGES
from framerel_addin.hosts.excel.phrases import button_id, examples_id, menu_id
from framerel_addin.templates import NAMES

NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
"""The one that goes with the container's relationship type, .../2007/relationships/ui/extensibility."""
_ACTIONS = {"Why": "ErrorChecking", "Help": "Help", "Repair": "Refresh"}
"""Each button's macro, and its picture among Office's own."""
_MAKE = ElementMaker(namespace=NAMESPACE, nsmap={None: NAMESPACE})


def _control(kind: str, name: str, *children: etree._Element, **attributes: str) -> etree._Element:
    return _MAKE(kind, {"id": name, "getLabel": "FramerelLabel", **attributes}, *children)


def _buttons(language: str, is_blank: bool) -> list[etree._Element]:
    ending = " blank" if is_blank else ""
    return [
        _control(
            "button", button_id(language, name, is_blank), tag=f"{name} {language}{ending}", onAction="FramerelNewSheet"
        )
        for name in NAMES
    ]


def _menu(language: str) -> etree._Element:
    """Blank sheets, and under them a menu of the same with their examples."""
    examples = _control("menu", examples_id(language), *_buttons(language, is_blank=False))
    return _control(
        "menu", menu_id(language), *_buttons(language, is_blank=True), examples, size="large", imageMso="FileNew"
    )


def ribbon() -> bytes:
    actions = [
        _control("button", f"framerel{name}", size="large", imageMso=image, onAction=f"Framerel{name}")
        for name, image in _ACTIONS.items()
    ]
    groups = _control("group", "framerelSheets", *map(_menu, LANGUAGES)), _control("group", "framerelCells", *actions)
    tab = _MAKE("tab", *groups, id="framerelTab", label="framerel")
    return etree.tostring(_MAKE("customUI", _MAKE("ribbon", _MAKE("tabs", tab))))
