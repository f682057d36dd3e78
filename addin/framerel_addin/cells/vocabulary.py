"""The words that cells may hold, in English, Ukrainian and Russian. The first Ukrainian spelling is the templates'."""

from framerel.loads.sites import PARAMETERS
from framerel_addin.cells.names import Names

LAWS = Names(
    {
        "normal": "нормальний|нормальный|нормальне|нормальное|gauss|gaussian|гаусса|гауса",
        "lognormal": (
            "логнормальний|логнормальный|логнормальне|логнормальное|логарифмічно нормальний|логарифмически нормальный"
        ),
        "gumbel": "Гумбеля|Гумбель|gumbel max|подвійний експоненціальний|двойной экспоненциальный",
        "weibull": "Вейбулла|Вейбула|Вейбулл|Вейбул",
        "gamma": "гамма|гама",
        "uniform": "рівномірний|равномерный|рівномірне|равномерное",
        "exponential": "експоненціальний|експоненційний|показниковий|экспоненциальный|показательный",
        "constant": (
            "стала|сталий|константа|постійна|постоянная|постоянный|детермінований|детерминированный|const|deterministic"
        ),
    },
    prefix=r"(закон|розподіл|распределение)\s+",
)

CITIES = Names(
    {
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
    },
    prefix=r"[мгm]\.\s*|(м|г|місто|город|city of)\s+",
)

MODELS = Names(
    {
        "code": "норми|нормы|нормативна|нормативная|ДБН|DBN",
        "process": "процес|процесс|випадковий процес|случайный процесс",
    }
)
CLASSES = Names({f"RC{n}": f"CC{n}" for n in (1, 2, 3)})
STATES = Names(
    {
        "ULS": "перша група|первая группа|несуча здатність|несущая способность|ultimate",
        "SLS": "друга група|вторая группа|експлуатаційна придатність|эксплуатационная пригодность|serviceability",
    }
)
FIT_METHODS = Names(
    {
        "gumbel": "Гумбеля|Гумбель",
        "moments": "моментів|моменти|моментов|моменты",
        "mle": "правдоподібності|правдоподобия|ММП|maximum likelihood",
        "gev": "узагальнений|обобщённый",
    }
)
SEASONS = Names({"winter": "зима", "year": "рік|год"})

_PARTS = {
    "snow": ("сніг", "снег"),
    "wind": ("вітер", "ветер"),
    "location": ("мода",),
    "scale": ("масштаб",),
    "annual_mean": ("річне середнє", "годовое среднее"),
    "annual_sd": ("річний стандарт", "годовой стандарт"),
    "annual_v": ("річний V", "годовой V"),
    "sd": ("стандарт",),
    "skew": ("асиметрія", "асимметрия"),
    "omega": ("частота", "ω"),
}


def _site_spellings(name: str) -> str:
    load, _, part = name.partition("_")
    return "|".join(f"{first} {second}" for first in _PARTS.get(load, ()) for second in (part, *_PARTS.get(part, ())))


SITE_PARAMETERS = Names(
    {name: _site_spellings(name) for names in PARAMETERS.values() for name in names}
    | {"model": "модель", "city": "місто|город|site|майданчик|площадка"}
)

COLUMNS = Names(
    {
        "name": (
            "назва|ім'я|позначення|змінна|название|имя|обозначение|переменная|параметр|variable|symbol|parameter|"
            "setting"
        ),
        "value": "значення|значение",
        "law": "закон|розподіл|закон розподілу|распределение|закон распределения|distribution",
        "mean": (
            "середнє|середнє значення|математичне сподівання|среднее|среднее значение|математическое ожидание|average"
        ),
        "sd": "стандартне відхилення|стандарт|СКВ|стандартное отклонение|СКО|std|stdev|standard deviation|σ|"
        "std dev|st dev|std deviation|середньоквадратичне відхилення|среднеквадратическое отклонение",
        "v": "коефіцієнт варіації|коэффициент вариации|cov|cv|coefficient of variation",
        "characteristic": (
            "характеристичне|характеристичне значення|нормативне|нормативное|характеристическое|characteristic value"
        ),
        "first": "перша|перший|первая|первый",
        "second": "друга|другий|вторая|второй",
        "rho": "кореляція|корреляция|ρ|correlation",
        "limit_state": "граничний стан|предельное состояние|limit states",
        "note": "примітка|примечание",
        "id": "номер|марка|№|no|label|ід|ид",
        "support": "опора|закріплення|закрепление",
        "from": "від|початок|от|начало|start",
        "to": "до|кінець|конец|end",
        "mp": "Mpl|пластичний момент|граничний момент|пластический момент|предельный момент|plastic moment|μ|mu",
        "release": "шарнір|шарнир|шарніри|releases|hinge",
        "group": "група|группа",
        "behaviour": "робота|поведінка|работа|поведение|behavior",
        "case": "завантаження|випадок|загружение|случай|load case",
        "node": "вузол|узел",
        "member": "стрижень|стержень|елемент|элемент|bar",
        "at": "положення|положение|position",
        "qx_plan": "qx на проєкцію|qx на проекцию",
        "qy_plan": "qy на проєкцію|qy на проекцию",
        "design": "розрахункове|расчётное|design factor",
        "area": "площа|площадь|A",
        "radius": "радіус інерції|радіус|радиус инерции|радиус|radius of gyration|i",
        "mean_low": "середнє від|среднее от|mean min",
        "mean_high": "середнє до|среднее до|mean max",
        "sd_low": "стандартне відхилення від|стандарт від|стандарт от|sd min",
        "sd_high": "стандартне відхилення до|стандарт до|sd max",
        "deflection": "прогин|прогиб",
        "strain": "деформація|відносна деформація|деформация|относительная деформация|ε",
        "year": "рік|год|роки|годы|years|зима|winter|сезон|season",
        "date": "дата|day|день|month|місяць|месяц",
    }
)
SUPPORTS = Names(
    {
        "fixed": "защемлення|защемлена|жорстка|жорстке|затиснення|заделка|защемление|жёсткая|clamped|"
        "жорстке защемлення|жорстке затиснення|жёсткая заделка|жёсткое защемление|fix|built-in|encastre|"
        "X Z UY|UX UZ RY|X Y UZ|UX UY RZ",
        "pinned": (
            "шарнірно-нерухома|шарнірна|шарнір|нерухома|шарнирно-неподвижная|шарнирная|шарнир|неподвижная|pin|hinged|"
            "hinge|шарнірно-нерухома опора|шарнирно-неподвижная опора|X Z|UX UZ"
        ),
        "roller": "шарнірно-рухома|рухома|коток|шарнирно-подвижная|подвижная|каток|"
        "шарнірно-рухома опора|шарнирно-подвижная опора|Z|UZ",
        "none": "немає|вільний|нет|свободный|free",
    }
)
RELEASES = Names(
    {
        "start": "початок|начало|на початку|в начале|pinned-fixed|begin",
        "end": "кінець|конец|в кінці|у кінці|в конце|fixed-pinned",
        "both": "обидва|оба|обидва кінці|оба конца|з обох боків|с двух сторон|both ends|pinned-pinned",
        "none": "немає|нет|no|ні|fixed-fixed",
    }
)
BEHAVIOURS = Names(
    {
        "ductile": "пластична|пластичний|пластичне|пластичная|пластичный|пластическая|пластичное|plastic",
        "brittle": "крихка|крихкий|крихке|хрупкая|хрупкий|хрупкое",
    }
)
AXIAL = Names(
    {
        "none": "ні|немає|нет|no|false|off|0",
        "flat": "спрощено|упрощённо|0.85",
        "curve": "крива|так|кривая|да|yes|true|on|1|npl",
    }
)
SETTINGS = Names(
    {
        "v": COLUMNS.spellings["v"],
        "k": "кількість стандартів|количество стандартов",
        "rho": COLUMNS.spellings["rho"],
        "rho_member": "кореляція в стрижні|корреляция в стержне|ρ_member",
        "law": COLUMNS.spellings["law"],
        "m0": "множник|множитель",
        "target_beta": "цільовий β|цільовий індекс|целевой β|целевой индекс|target β",
        "axial": "поздовжня сила|продольная сила",
        "behaviour": COLUMNS.spellings["behaviour"],
    }
)
PBOX_KINDS = Names(
    {
        "envelope": "обвідна|огибающая",
        "parametric": "параметричний|параметрический",
        "any_dependence": "будь-яка залежність|любая зависимость",
    }
)
CURVES = Names({"a": "", "b": "", "c": "", "paper": "стаття|статья|hollow"})
NOTES = Names(
    {
        "note": (
            "notes|comment|comments|remark|remarks|description|unit|units|source|примітка|примітки|коментар|опис|"
            "одиниця|одиниці|джерело|примечание|примечания|комментарий|описание|единица|единицы|источник"
        )
    }
)
TOTALS = Names({"total": "totals|sum|subtotal|grand total|разом|всього|усього|сума|підсумок|итого|всего|сумма|Σ"})
STATISTICS = Names(
    {
        "statistic": (
            "mean|average|max|maximum|min|minimum|sd|count|середнє|среднее|максимум|мінімум|минимум|стандарт|"
            "кількість|количество"
        )
    }
)
MISSING = Names({"missing": "NA|N/A|NaN|null|none|no data|н/д|нд|н/в|немає|немає даних|нет|нет данных|?|…"})
