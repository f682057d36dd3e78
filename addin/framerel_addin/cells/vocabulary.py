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
        "sd": "стандарт|стандартне відхилення|СКВ|стандартное отклонение|СКО|std|stdev|standard deviation|σ",
        "v": "коефіцієнт варіації|коэффициент вариации|cov|cv|coefficient of variation",
        "characteristic": (
            "характеристичне|характеристичне значення|нормативне|нормативное|характеристическое|characteristic value"
        ),
        "first": "перша|перший|первая|первый",
        "second": "друга|другий|вторая|второй",
        "rho": "кореляція|корреляция|ρ|correlation",
        "limit_state": "граничний стан|предельное состояние|limit states",
        "note": "примітка|примечание",
        "year": "рік|год|роки|годы|years|зима|winter|сезон|season",
        "date": "дата|day|день|month|місяць|месяц",
    }
)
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
