"""Translation. English text is the key; `locales/<language>.json` holds the other side."""

import json
from collections.abc import Callable
from functools import cache
from importlib import resources

LANGUAGES = ("en", "uk")


@cache
def translator(language: str) -> Callable[[str], str]:
    if language == "en":
        return str
    texts: dict[str, str] = json.loads(
        (resources.files("framerel_addin") / "locales" / f"{language}.json").read_text("utf-8")
    )
    return lambda text: texts.get(text, text)
