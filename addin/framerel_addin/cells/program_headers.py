"""The headers that engineers and LIRA, SCAD, Robot and SAP give the tables of a structure.

A header here counts only in its own table, and only if no column has the usual one.
"""

from framerel_addin.cells.names import Names

_NUMBER_WORDS = ("№", "№№", "no", "nr", "number", "id", "label", "name", "номер", "назва", "имя")
_NODE = ("node", "joint", "point", "вузол", "вузла", "вузлів", "узел", "узла", "узлов", "точка")
_MEMBER = (
    *("member", "bar", "element", "elem", "frame", "beam"),
    *("стрижень", "стрижня", "стержень", "стержня", "елемент", "елемента", "елем", "элемент", "элемента", "элем"),
    *("КЕ", "СЕ", "КЭ"),
)
_CASE = (
    "case",
    "load case",
    "load pat",
    "load pattern",
    "завантаження",
    "завант",
    "загружение",
    "загружения",
    "загруж",
)
_RELEASE = ("release", "hinge", "pin", "M3", "M33", "шарнір", "шарнир", "звільнення", "освобождение")
_START = (
    *("1", "i", "start", "begin", "first", "from"),
    *("початок", "початку", "на початку", "початковий", "поч", "начало", "начала", "в начале", "начальный", "нач"),
)
_END = (
    *("2", "j", "end", "second", "to"),
    *("кінець", "кінця", "в кінці", "у кінці", "кінцевий", "кін", "конец", "конца", "в конце", "конечный", "кон"),
)


def _joined(nouns: tuple[str, ...], words: tuple[str, ...]) -> str:
    """Each noun with each word, before it and after it."""
    return "|".join(f"{noun} {word}|{word} {noun}" for noun in nouns for word in words)


def _numbered(nouns: tuple[str, ...]) -> str:
    """Each noun alone, and as in "№ вузла" or "Node no"."""
    return "|".join([*nouns, _joined(nouns, _NUMBER_WORDS)])


_ANY_ID = "name|unique name|назва|ім'я|имя|название|#|№ п/п|№ з/п"

NODE_HEADERS = Names(
    {
        "id": f"{_numbered(_NODE)}|{_ANY_ID}",
        "x": "XorR|global X|coordinate X|координата X",
        "y": "global Y|coordinate Y|координата Y",
        "z": "global Z|coordinate Z|координата Z",
        "support": (
            "supports|support type|restraint|restraints|constraint|constraints|boundary condition|fixity|"
            "опори|опоры|тип опори|тип опоры|в'язі|в'язь|зв'язки|связи|связь|закрепления"
        ),
        "held_across": "U1",
        "held_up": "U3",
        "held_turning": "R2",
    }
)
BAR_HEADERS = Names(
    {
        "id": f"{_numbered(_MEMBER)}|{_ANY_ID}",
        "from": f"{_joined(_NODE, _START)}|begin|N1",
        "to": f"{_joined(_NODE, _END)}|N2",
        "ends": "nodes|joints|вузли|узлы|№№ вузлів|№№ узлов|№ вузлів|№ узлов|номери вузлів|номера узлов",
    }
)
MEMBER_HEADERS = Names(
    {
        **BAR_HEADERS.spellings,
        "mp": "Mпл|M_Rd|Mpl Rd|Mc Rd|Mult",
        "npl": "Nпл|Ny|Np|Nт|N_Rd|Npl Rd|Nc Rd|Nult|squash load",
        "ei": "EJ|EIy|EI33",
        "ea": "EF",
        "release": "pinned|pins|hinges|fixity|end releases|шарниры|звільнення|освобождение|освобождения",
        "release_start": _joined(_RELEASE, _START),
        "release_end": _joined(_RELEASE, _END),
        "behaviour": (
            "failure|failure mode|failure type|ductility|руйнування|характер руйнування|тип руйнування|"
            "разрушение|характер разрушения|тип разрушения"
        ),
    }
)
TRUSS_BAR_HEADERS = Names({**BAR_HEADERS.spellings, "area": "Ax|площа перерізу|площадь сечения"})
LOAD_HEADERS = Names(
    {
        "case": _numbered(_CASE),
        "node": _numbered(_NODE),
        "member": _numbered(_MEMBER),
        "fx": "Px|F1",
        "fy": "Py",
        "fz": "Pz|F3",
        "qz": "",
        "qz_plan": "",
    }
)
CASE_HEADERS = Names({"case": f"{_numbered(_CASE)}|{_ANY_ID}"})

FLAGS = Names(
    {
        "yes": "y|true|1|x|+|так|да",
        "no": "n|false|0|ні|нет|немає|none",
    }
)
END_STATES = Names(
    {
        "yes": f"{FLAGS.spellings['yes']}|pinned|pin|hinge|hinged|released|free|шарнір|шарнир|шарнірний|шарнирный",
        "no": f"{FLAGS.spellings['no']}|fixed|rigid|continuous|жорстко|жорсткий|жёстко|жёсткий",
    }
)
"""Whether one end of a member is released."""
