"""The words of the steel tables, in English, Ukrainian and Russian."""

from framerel_addin.cells.names import Names

KINDS = Names(
    {
        "self-weight": "власна вага|собственный вес|own weight|SW",
        "dead": "постійне|постійна|постоянное|постоянная|permanent|dead load",
        "imposed": "корисне|корисна|тимчасове|тривале|длительное|полезное|полезная|временное|временная|live|live load",
        "snow": "сніг|снігове|снігова|снег|снеговое|снеговая",
        "wind": "вітер|вітрове|вітрова|ветер|ветровое|ветровая",
    }
)
CODES = Names(
    {
        "DBN": "ДБН|ДБН В.2.6-198|DBN V.2.6-198",
        "EN": "EN 1993|EN 1993-1-1|EC3|Eurocode|Єврокод|Еврокод|ДСТУ-Н Б EN 1993",
    }
)
CATEGORIES = Names({"А": "", "Б": "", "В": "V"})
SHAPES = Names(
    {
        "uniform": "сталий|постійний|постоянный|constant",
        "udl": "розподілене|распределённая|парабола|parabola",
        "point": "зосереджене|сосредоточенная|point load",
    }
)
LOAD_LEVELS = Names(
    {
        "top": "верхній пояс|зверху|верхний пояс|сверху|top flange",
        "centre": "центр|center|shear centre",
        "bottom": "нижній пояс|знизу|нижний пояс|снизу|bottom flange",
    }
)
SLACK = Names({"yes": "так|да|y|true|1|x|+|slack|tension only", "no": "ні|нет|n|false|0"})
