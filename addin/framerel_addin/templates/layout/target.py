"""The target reliability: EN 1990's, that of a design which just meets the code, or the user's own."""

from collections.abc import Sequence

from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import first_of, only_if
from framerel_addin.templates.layout.records import Input, Step, Verdict
from framerel_addin.templates.layout.rules import POSITIVE, TARGET, one_of

UNKNOWN = '"—"'
"""The β of a design to the code, where the sheet lacks the design values."""
_EN, _CODE, _OWN = "EN 1990", "design to the code", "own value"
_SAME_BETA = 0.001
"""A design that just meets the code must reach its own β, though the two are rounded and sampled apart."""
_LOW_BETA = 1.5  # EN 1990 asks this much of mere serviceability
LEAST_BETA = 0.5
"""No sheet passes below it for meeting the code. One life in three then ends in failure."""
_CLOSE = 0.01  # nearer than this, two decimals could read "3.80 < 3.80"


class Target:
    """Adds its inputs at once, and its steps and verdict when asked. The chosen target is the step `name`."""

    def __init__(
        self,
        check: Check,
        *,
        knows_design: bool,
        loads_follow_life: bool,
        name: str = "target",
        prefers_code: bool = False,
    ) -> None:
        self._check, self._knows_design, self._name = check, knows_design, name
        check.input(Input(name="years", text="Service life", symbol="T", unit="years", default=50, rule=POSITIVE))
        if not loads_follow_life:
            self._period_of_loads()
        check.input(
            Input(
                name="consequence_class",
                text="Consequence class",
                note="EN 1990, Table B1",
                default="CC2",
                rule=one_of(["CC1", "CC2", "CC3"]),
            )
        )
        options = [_EN, _CODE, _OWN] if knows_design else [_EN, _OWN]
        if prefers_code:
            options.sort(key=lambda option: option != _CODE)
        chosen = check.choice(Input(name="target_from", text="The target is taken from"), options)
        self._is = dict(zip(options, chosen, strict=True))
        check.input(Input(name="own_target", text="Own target", symbol="β_t", span=TARGET, used=self._is[_OWN]))

    @property
    def is_of_code(self) -> str:
        return self._is.get(_CODE, "FALSE")

    def _period_of_loads(self) -> None:
        """A longer life lowers EN 1990's target. That is right only if the loads' statistics rise with it."""
        check = self._check
        check.input(
            Input(
                name="load_years",
                text="Period that the statistics of the loads are for",
                unit="years",
                note="the typed statistics do not follow the service life",
                default=50,
                rule=POSITIVE,
            )
        )
        cause = check.book.say(
            "the service life is {life} years, but the statistics of the loads are for {period}; type those of the "
            "largest loads in the service life, and their period",
            life="years",
            period="load_years",
        )
        check.remarks.refuse_if("years>load_years", cause)

    def step_of_en(self, name: str = "target_en") -> None:
        check = self._check
        check.step(
            Step(
                name=name,
                text="Target of EN 1990",
                symbol="β_EN",
                how="by class and service life",
                value="FR_TARGET_BETA(consequence_class,years)",
                source="EN 1990, Table B2",
            )
        )
        check.remarks.add(f'FR_TARGET_BETA(consequence_class,years,"ULS",{check.book.item("status")})')

    def step_of_choice(self) -> None:
        """After the steps `target_en` and, if the sheet knows the design values, `beta_at_code`."""
        check = self._check
        values = {_EN: "target_en", _CODE: f"MAX(beta_at_code+0,{LEAST_BETA})", _OWN: "own_target"}
        value = first_of(
            *((condition, f"{values[option]}+0") for option, condition in self._is.items()), otherwise="NA()"
        )
        check.step(
            Step(
                name=self._name,
                text="Target reliability index",
                symbol="β_t",
                how="as chosen",
                value=value,
                is_key=True,
            )
        )
        if self._knows_design:
            cause = "the target is that of a design to the code, but the design values are not given"
            check.remarks.refuse_if(
                f"AND({self._is[_CODE]},ISNUMBER(beta),NOT(ISNUMBER(beta_at_code)))", check.book.quote(cause)
            )
            too_low = check.book.say(
                "a design to the code has a β of only {beta} here; consider a higher target",
                beta="FIXED(beta_at_code,2)",
            )
            is_low = f"AND({self._is[_CODE]},ISNUMBER(beta_at_code),N(beta_at_code)<{_LOW_BETA},N(beta)<{_LOW_BETA})"
            check.remarks.warn_if(is_low, too_low)

    def verdict(self, subject: str, unchecked: str, failures: Sequence[tuple[str, str]] = ()) -> Verdict:
        """On the step `beta`. It also fails by any of `failures`."""
        book, target = self._check.book, self._name
        allowance = only_if(self.is_of_code, str(_SAME_BETA), "0")
        is_short = f"beta+0<{target}-{allowance}"
        digits = f"IF(AND(beta<{target},{is_short},{target}-beta<{_CLOSE}),4,2)"
        shown_beta = f"FIXED(IF({is_short},beta,MAX(beta,{target})),{digits})"
        whose = [(self._is[_OWN], book.say(" (own target; EN 1990 asks {beta})", beta="FIXED(target_en,2)"))]
        if self._knows_design:
            words = book.say(" (a design to the code; EN 1990 asks {beta})", beta="FIXED(target_en,2)")
            floor = book.say(" (the least that is accepted; EN 1990 asks {beta})", beta="FIXED(target_en,2)")
            whose.append((self._is[_CODE], only_if(f"N(beta_at_code)<{LEAST_BETA}", floor, words)))
        remark = first_of(*whose, otherwise='""')

        def compared(sign: str) -> str:
            return f'"β = "&{shown_beta}&" {sign} "&FIXED({target},{digits})&{remark}'

        return Verdict(
            subject=subject,
            unchecked=unchecked,
            evidence=compared("≥"),
            failures=[(is_short, compared("<")), *failures],
        )
