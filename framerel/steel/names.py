"""A section by its name, as people type it in English, Ukrainian or Russian."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from framerel.errors import InputError, Message, Warnings, excerpt, require, warn_if
from framerel.spelling import as_seen
from framerel.steel import catalogue
from framerel.steel.sections import Form, Section, box, i_section, tube

USUAL_GAP = 8.0
"""Between two angles, in mm: the thinnest usual gusset, which is the safe side."""
_LONGEST_NAME = 120
_WIDEST_GAP = 40.0
_NUMBER = r"\d+(?:\.\d+)?"
_STANDARD = re.compile(r"(?:ПО|ЗА)?\s*(?:ГОСТ|GOST|ДСТУ|DSTU|СТО|\bEN)\s*(?:[РR]\s|АСЧМ|Б\s*В\.2\.6-)?\s*(\d+)[\d:.-]*")
_SAME_STANDARD = {"8768": "8239", "3436": "8240", "2251": "8509"}
"""DSTU numbers that replace a GOST. Their own tables were not seen."""
_HOLLOW_STANDARDS = {"30245": False, "10219": False, "10704": False, "8": False, "10210": True, "8732": True}
"""Whether each is for hot-finished sections."""
_ROUND_ONLY = ("10704", "8732")
_HOT = re.compile(r"HOT(?:[ -]?(?:FINISHED|ROLLED))?|\bHF\b|ГАРЯЧ\w*|ГОРЯЧ\w*|Г/К")
_COLD = re.compile(r"COLD(?:[ -]?FORMED)?|\bCF\b|ХОЛОДН\w*|Х/К")
_WORDS = (
    (r"WELDED\s*I?|\bWI|ЗВАРН\w*(?:\s*ДВОТАВР)?|СВАРН\w*(?:\s*ДВУТАВР)?", "I"),
    (r"ДВОТАВР|ДВУТАВР|I-BEAM|⌶", "I"),
    (r"ШВЕЛЛ?ЕР|CHANNEL", "["),
    (r"[┘⅃╝][└L╚]|[┐╗][┌╔]", "2L"),
    (r"(?:ПРОФ|КВАДР|ПРЯМ)[А-ЯІ]*\s+ТРУБА|ПРОФ[ІИ]ЛЬ(?=\s*\d)", "□"),
    (r"КУТ(?:НИК|ИК|ОК)|УГОЛОК|ANGLE|[∟└∠]", "L"),
    (r"(?:ТРУБА|ТР\.?)\s*(?:КВ|ПРОФ|ПРЯМ)[А-ЯІ]*\.?|[SR]HS|ГН\.?\s*[□]?|ГСП|ГЗП|□", "□"),
    (r"(?:(?:ТРУБА|ТР\.?)\s*)?(?:CHS|PIPE|[Ø⌀∅Ф○])|ТРУБА\s*КРУГ[А-ЯІ]*", "Ø"),
    (r"ТРУБА|TUBE|ТР\.?", "T"),
    (r"№|\bNO\.?", ""),
)
"""Each word for a form, and the sign that stands for it."""
# After `as_seen`, which has made Latin of the Cyrillic letters that look so.
_GOST_LETTERS = {"Б": "Б", "B": "Б", "Ш": "Ш", "SH": "Ш", "K": "К", "Y": "У", "U": "У", "П": "П", "P": "П"}
_OTHER_TABLES = Message(
    "{name} is taken from GOST 26020. GOST R 57837 and STO ASChM 20 give that name to other dimensions; if yours is "
    "GOST 26020, write so after the name"
)


@lru_cache(maxsize=4096)
def find_section(typed: str) -> tuple[Section, Warnings]:
    """Refuses a name that is unknown, or that may mean several sections."""
    require(
        len(typed) <= _LONGEST_NAME, "{place} is longer than {limit} characters", place="section", limit=_LONGEST_NAME
    )
    text = typed.upper()
    standard = next(iter(_STANDARD.findall(text)), None)
    is_hot = bool(_HOT.search(text)) or _HOLLOW_STANDARDS.get(standard or "", False)
    found = _candidates(_plain(text), is_hot)
    if not found:
        raise InputError("the section '{found}' is unknown{hint}", found=excerpt(typed), hint=_hint(typed))
    if standard:
        found = [one for one in found if _is_of_standard(one, standard)]
        require(bool(found), "the section '{found}' is not in our tables under that standard", found=excerpt(typed))
    require(
        len(found) == 1,
        "the section '{found}' is ambiguous; write one of {choices}",
        found=excerpt(typed),
        choices=[one.name for one in found],
    )
    name = found[0].name
    needs_standard = catalogue.series_of(name) in ("Б", "Ш", "К") and not standard
    sides = [float(side) for side in re.findall(_NUMBER, _plain(text))]
    is_turned = found[0].form is Form.BOX and len(sides) == 3 and sides[0] < sides[1]
    return found[0], warn_if(needs_standard, _OTHER_TABLES.template, name=name) + warn_if(
        is_turned, "{name} is taken to stand on its narrow side; if it lies flat, give its moment as mz", name=name
    )


def _plain(text: str) -> str:
    """In Latin capitals with no spaces, X between the dimensions, and a sign for the form."""
    text = _COLD.sub("", _HOT.sub("", _STANDARD.sub("", text)))
    for word, sign in _WORDS:
        text = re.sub(word, sign, text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return as_seen(re.sub(r"[\s_,()-]", "", re.sub("[×*]", "X", text)))


def _is_of_standard(section: Section, number: str) -> bool:
    if section.form.is_hollow:
        return number in _HOLLOW_STANDARDS and (section.form is Form.TUBE or number not in _ROUND_ONLY)
    series = catalogue.series_of(re.sub(r"^2(?=L)|/.*", "", section.name))
    return series is not None and catalogue.STANDARDS[series].split()[-1] == _SAME_STANDARD.get(number, number)


def _hint(typed: str) -> Message:
    """The nearest sizes of the same series, if the name is that of a series."""

    def parts(name: str) -> tuple[str, list[float]]:
        return re.sub(_NUMBER, "0", name), [float(number) for number in re.findall(_NUMBER, name)]

    form, sizes = parts(_plain(typed.upper()))
    names = {name: parts(as_seen(name.upper()).replace(" ", "")) for name in catalogue.rolled_names()}
    distances = {name: math.dist(sizes, own) for name, (own_form, own) in names.items() if own_form == form}
    if distances:
        return Message(
            "; the nearest in our tables are {others}", others=sorted(distances, key=distances.__getitem__)[:3]
        )
    return Message(
        "; write it as IPE 300, HEA 200, 35Б1, I20, 20П, L75x6, 2L75x6, RHS 200x100x6, CHS 159x5 or I 600x200x8x12. "
        "UPN, UPE, unequal angles, paired channels and cold-formed C and Z are not covered"
    )


def _candidates(text: str, is_hot: bool) -> list[Section]:
    found = [catalogue.rolled(name) for name in _rolled_names(text) if catalogue.is_rolled(name)]
    match = re.fullmatch(rf"(2X?L|[IL□ØT]|)({_NUMBER}(?:X{_NUMBER}){{1,4}})(?:/({_NUMBER}))?", text)
    if not match or (match[3] and not match[1].startswith("2")):
        return found
    sizes = tuple(map(float, match[2].split("X")))
    if match[1].startswith("2"):
        gap = float(match[3] or USUAL_GAP)
        return [catalogue.two_angles(one.name, gap) for one in _angle(sizes, is_hot) if gap <= _WIDEST_GAP]
    readings: dict[str, list[Callable[[tuple[float, ...], bool], list[Section]]]] = {
        "I": [_by_plates],
        "L": [_angle],
        "□": [_box],
        "Ø": [_tube],
        "T": [_box, _tube],
        "": [_angle, _box, _tube],
    }
    return [section for reading in readings[match[1]] for section in reading(sizes, is_hot)]


def _rolled_names(text: str) -> list[str]:
    """Each name of the tables that the text could stand for, whether there is such a section or not."""
    if match := re.fullmatch(r"I?(IPE|HE[ABM])(\d+)", text):
        return [f"{match[1]} {match[2]}"]
    if match := re.fullmatch(r"HE(\d+)([ABM]?)", text):
        return [f"HE{letter} {match[1]}" for letter in match[2] or "ABM"]
    if match := re.fullmatch(r"I?(\d+)(Б|B|Ш|SH|K)(\d?)", text):
        return [f"{match[1]}{_GOST_LETTERS[match[2]]}{number}" for number in match[3] or "12345"]
    match = re.fullmatch(rf"([I\[]?)({_NUMBER})(A?)([YUПP]?)", text)
    if not match:
        return []
    sign, size, heavier, flanges = match.groups()
    beams = [f"I{size}"] if sign != "[" and not (heavier or flanges) else []
    channels = [f"{size}{'а' * len(heavier)}{letter}" for letter in (_GOST_LETTERS[flanges] if flanges else "УП")]
    return beams + (channels if sign != "I" else [])


def _spelt(sizes: tuple[float, ...]) -> str:
    return "x".join(f"{size:g}" for size in sizes)


def _angle(sizes: tuple[float, ...], _is_hot: bool) -> list[Section]:
    name = "L" + _spelt(sizes[1:] if len(sizes) == 3 and sizes[0] == sizes[1] else sizes)
    return [catalogue.rolled(name)] if catalogue.is_rolled(name) else []


def _box(sizes: tuple[float, ...], is_hot: bool) -> list[Section]:
    if len(sizes) > 3:
        return []
    h, b, t = max(sizes[:-1]), min(sizes[:-1]), sizes[-1]
    name = f"SHS {_spelt((h, t))}" if h == b else f"RHS {_spelt((h, b, t))}"
    return [box(name + " hot" * is_hot, h, b, t, is_hot)]


def _tube(sizes: tuple[float, ...], is_hot: bool) -> list[Section]:
    return [tube(f"CHS {_spelt(sizes)}" + " hot" * is_hot, sizes[0], sizes[1], is_hot)] if len(sizes) == 2 else []


def _by_plates(sizes: tuple[float, ...], _is_hot: bool) -> list[Section]:
    """h, b, tw and tf; with a root radius after them it is rolled."""
    return [i_section(f"I {_spelt(sizes)}", *sizes)] if len(sizes) >= 4 else []
