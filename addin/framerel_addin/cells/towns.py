"""A town by its name in English, Ukrainian or Russian, with its oblast where the name repeats."""

import re
from functools import cached_property
from typing import Any

from framerel.errors import InputError, Message, excerpt, require
from framerel.loads.towns import TOWNS, in_latin
from framerel_addin.cells.names import Names, split_unit
from framerel_addin.cells.values import Label, read_text

_CENTRES = {
    "Kyiv": "Київ|Киев|Kiev|Kyyiv",
    "Vinnytsia": "Вінниця|Винница|Vinnitsa|Vinnytsya",
    "Dnipro": "Дніпро|Днепр|Дніпропетровськ|Днепропетровск|Dnipropetrovsk|Dnepropetrovsk|Dnepr",
    "Donetsk": "Донецьк|Донецк",
    "Zhytomyr": "Житомир|Zhitomir",
    "Zaporizhzhia": "Запоріжжя|Запорожье|Zaporozhye|Zaporizhia|Zaporizhzhya",
    "Ivano-Frankivsk": "Івано-Франківськ|Ивано-Франковск|Ivano-Frankovsk|Станіслав|Станислав|Stanislav",
    "Kropyvnytskyi": (
        "Кропивницький|Кропивницкий|Кіровоград|Кировоград|Kirovohrad|Kirovograd|Kropyvnytsky|Kropivnitsky"
    ),
    "Luhansk": "Луганськ|Луганск|Lugansk|Ворошиловград|Voroshilovgrad",
    "Lutsk": "Луцьк|Луцк",
    "Lviv": "Львів|Львов|Lvov|Lwow",
    "Mykolaiv": "Миколаїв|Николаев|Nikolaev|Nikolayev|Mykolayiv",
    "Odesa": "Одеса|Одесса|Odessa",
    "Poltava": "Полтава",
    "Rivne": "Рівне|Ровно|Rovno",
    "Sevastopol": "Севастополь",
    "Simferopol": "Сімферополь|Симферополь",
    "Sumy": "Суми|Сумы",
    "Ternopil": "Тернопіль|Тернополь|Ternopol",
    "Uzhhorod": "Ужгород|Uzhgorod",
    "Kharkiv": "Харків|Харьков|Kharkov",
    "Kherson": "Херсон",
    "Khmelnytskyi": "Хмельницький|Хмельницкий|Khmelnitsky|Khmelnytsky|Проскурів|Проскуров|Proskuriv",
    "Cherkasy": "Черкаси|Черкассы|Cherkassy",
    "Chernivtsi": "Чернівці|Черновцы|Chernovtsy",
    "Chernihiv": "Чернігів|Чернигов|Chernigov",
}
"""More spellings of the largest towns."""
_PREFIX = r"[мгm]\.\s*|смт\.?\s*|(м|г|місто|город|city of)\s+"
_OBLAST_WORDS = re.compile(r"\b(обл(асть|асті)?|oblast|region|АР|республіка|республика)\b\.?", re.IGNORECASE)
_OTHER_OBLASTS = {"Київська": "Киев|Kiev", "Крим": "Крым|Crimea", "Закарпатська": "Transcarpathia"}
_STEM = 5  # letters, which tell Чернівецька from Черкаська whatever the ending
_NEAR = 0.75


def _names_of(key: str) -> list[str]:
    """The Ukrainian one first."""
    town = TOWNS[key]
    own = [town.name, *town.other_names]
    return [*own, *map(in_latin, own), *filter(None, _CENTRES.get(key, "").split("|"))]


def _spellings(key: str) -> str:
    town = TOWNS[key]
    return f"{town.name} ({town.oblast})" if key.endswith(")") else "|".join(_names_of(key))


def _stem(name: str) -> str:
    return in_latin(name.strip()).lower()[:_STEM]


def _is_in(key: str, typed: str) -> bool:
    """An oblast goes by its own name, or by that of its centre, which is its first town."""
    oblast = TOWNS[key].oblast
    centre = next(other for other, town in TOWNS.items() if town.oblast == oblast)
    names = [oblast, *_names_of(centre), *_OTHER_OBLASTS.get(oblast, "").split("|")]
    return any(
        _stem(typed).startswith(_stem(name)[:-1] if len(name) <= _STEM else _stem(name)) for name in names if name
    )


class _Towns(Names):
    @cached_property
    def _repeating(self) -> dict[str, Names]:
        return {key: Names({"town": "|".join(_names_of(key))}, _PREFIX) for key in TOWNS if key.endswith(")")}

    def read(self, value: Any, label: Label) -> str:
        text = read_text(value, label)
        if key := self.find(text):
            return key
        name, oblast = split_unit(text)
        keys = [key for key, names in self._repeating.items() if names.find(name)]
        keys = keys or [key for key in (self.find(name),) if key]
        if not keys:
            near = self.nearest(name, _NEAR)
            advice = (
                Message("; did you mean '{other}'? If not, give S0 and W0 of your own site", other=near[1])
                if near
                else Message("; the code's table does not list it, so give S0 and W0 of your own site")
            )
            raise InputError(
                "{place} is '{found}', which is unknown{hint}", place=label, found=excerpt(text), hint=advice
            )

        oblast = _OBLAST_WORDS.sub("", oblast)
        found = [key for key in keys if not oblast or _is_in(key, oblast)]
        choices = [f"{TOWNS[key].name} ({TOWNS[key].oblast})" for key in keys]
        if text.isascii():
            choices = list(map(in_latin, choices))
        require(
            len(found) == 1,
            "{place} is '{found}'; name the town with its oblast: {choices}",
            place=label,
            found=excerpt(text),
            choices=choices,
        )
        return found[0]


CITIES = _Towns({key: _spellings(key) for key in TOWNS}, _PREFIX)
