"""A preset's coefficients: each can be replaced, and each is printed the first time that it is used."""

from typing import Any, cast

from calculations.methods.capacity.standards import STANDARD_LABELS, Figures, Standard, preset, usual_standard
from calculations.methods.core.working import Working
from foundations.domain.pile import Construction
from foundations.domain.schema import Model, field
from foundations.domain.text import Text, _


def _figure(label: Text, symbol: str, unit: str, low: float, high: float) -> Any:
    extra = {"x-symbol": symbol} | ({"x-unit": unit} if unit else {})
    return field(label, default=None, strict=True, ge=low, le=high, extra=extra, hint=_("Empty means the preset's."))


class Coefficients(Model):
    tip_per_n: float | None = _figure(_("Tip: qd for each unit of N"), "k_p", "kPa", 0, 2000)
    highest_tip_n: float | None = _figure(_("Tip: highest N"), "N_p_max", "", 0, 1000)
    highest_qd_kpa: float | None = _figure(_("Tip: highest qd"), "q_d_max", "kPa", 0, 1e5)
    diameters_above_tip: float | None = _figure(_("Tip: diameters above it for the mean N"), "n_U", "", 0, 20)
    diameters_below_tip: float | None = _figure(_("Tip: diameters below it for the mean N"), "n_L", "", 0, 20)
    length_above_tip_m: float | None = _figure(_("Tip: length above it for NU"), "l_U", "m", 0, 20)
    lower_n_weight: float | None = _figure(_("Tip: weight of NL against NU"), "w_L", "", 0, 100)
    enlargement_exponent: float | None = _figure(_("Tip: exponent of ω"), "m", "", 0, 3)
    base_friction_per_n: float | None = _figure(
        _("Tip: friction of the grouted base for each unit of N"), "k_b", "kPa", 0, 1000
    )
    bearing_sand_qd_kpa: float | None = _figure(_("Tip: qd of a bearing sand"), "q_d_s", "kPa", 0, 1e5)
    bearing_sand_n: float | None = _figure(_("Tip: least N of a bearing sand"), "N_s_req", "", 0, 1000)
    dense_gravel_qd_kpa: float | None = _figure(_("Tip: qd of a dense gravel"), "q_d_g", "kPa", 0, 1e5)
    dense_gravel_n: float | None = _figure(_("Tip: least N of a dense gravel"), "N_g_req", "", 0, 1000)
    tip_per_qu: float | None = _figure(_("Tip: qd over qu in hard clay"), "k_q", "", 0, 20)
    frictionless_base_m: float | None = _figure(_("Shaft: length above the tip without friction"), "L_p", "m", 0, 50)
    sandy_per_n: float | None = _figure(_("Sandy shaft: friction for each unit of N"), "k_s", "kPa", 0, 100)
    nodular_sandy_kpa: float | None = _figure(_("Sandy shaft, nodular: constant"), "f_s_0", "kPa", 0, 1000)
    nodular_sandy_per_n: float | None = _figure(
        _("Sandy shaft, nodular: friction for each unit of N"), "k_s_n", "kPa", 0, 100
    )
    least_sandy_n: float | None = _figure(_("Sandy shaft: no friction below this N"), "N_s_min", "", 0, 1000)
    highest_sandy_n: float | None = _figure(_("Sandy shaft: highest N"), "N_s_max", "", 0, 1000)
    highest_sandy_kpa: float | None = _figure(_("Sandy shaft: highest friction"), "f_s_max", "kPa", 0, 5000)
    clayey_per_qu: float | None = _figure(_("Clayey shaft: friction over qu"), "k_c", "", 0, 5)
    clayey_per_n: float | None = _figure(
        _("Clayey shaft without qu: friction for each unit of N"), "k_c_N", "kPa", 0, 100
    )
    soft_clay_n: float | None = _figure(_("Clayey shaft without qu: no friction up to this N"), "N_c_min", "", 0, 1000)
    nodular_clayey_kpa: float | None = _figure(_("Clayey shaft, nodular: constant"), "f_c_0", "kPa", 0, 1000)
    nodular_clayey_per_qu: float | None = _figure(_("Clayey shaft, nodular: friction over qu"), "k_c_n", "", 0, 5)
    least_qu_kpa: float | None = _figure(_("Clayey shaft: no friction below this qu"), "q_u_min", "kPa", 0, 5e5)
    highest_qu_kpa: float | None = _figure(_("Clayey shaft: highest qu"), "q_u_max", "kPa", 0, 5e5)
    highest_clayey_kpa: float | None = _figure(_("Clayey shaft: highest friction"), "f_c_max", "kPa", 0, 5000)
    long_term_factor: float | None = _figure(_("Safety factor, long term"), "n_l", "", 1, 20)
    short_term_factor: float | None = _figure(_("Safety factor, short term or earthquake"), "n_s", "", 1, 20)
    steel_weight_kn_m3: float | None = _figure(_("Unit weight of steel"), "γ_s", "kN/m³", 10, 100)
    concrete_weight_kn_m3: float | None = _figure(_("Unit weight of concrete"), "γ_c", "kN/m³", 10, 100)


def label_of(key: str) -> Text:
    return cast(Text, Coefficients.model_fields[key].title)


def _keywords_of(key: str) -> dict[str, str]:
    return cast(dict[str, str], Coefficients.model_fields[key].json_schema_extra)


def symbol_of(key: str) -> str:
    return _keywords_of(key)["x-symbol"]


class Rules:
    """The coefficients in force for one pile."""

    def __init__(
        self, standard: Standard | None, construction: Construction, given: Coefficients, work: Working
    ) -> None:
        self.standard = standard or usual_standard(construction)
        self.source = STANDARD_LABELS[self.standard]
        self.work = work
        self._preset = dict(preset(self.standard, construction))
        self._given: dict[str, float] = given.model_dump(exclude_none=True)
        self._written: dict[str, float] = {}
        note = None if standard else _("None was chosen; this one covers the pile's construction.")
        work.finding("", _("Standard"), self.source, note=note)
        if self.standard != "direct":
            work.warn(
                _(
                    "The coefficients of “{standard}” were not taken from the printed text. Confirm each one marked "
                    "in the working against the edition in force. No compliance with a standard is claimed.",
                    standard=self.source,
                )
            )

    def add(self, figures: Figures) -> None:
        self._preset |= figures

    def __contains__(self, key: str) -> bool:
        return key in self._preset or key in self._given

    def __getitem__(self, key: str) -> float:
        if key not in self._written:
            given = self._given.get(key)
            self._written[key] = self.work.step(
                symbol_of(key),
                label_of(key),
                self._preset[key] if key in self._preset else self._given[key],
                _keywords_of(key).get("x-unit", ""),
                source=self.source,
                origin="confirm" if key in self._preset else "given",
                override=given if key in self._preset else None,
            )
        return self._written[key]

    def get(self, key: str, default: float) -> float:
        return self[key] if key in self._preset.keys() | self._given.keys() else default

    def warn_of_unused(self) -> None:
        unused = [label_of(key) for key in self._given if key not in self._written]
        if unused:
            self.work.warn(_("These coefficients were entered but play no part here: {names}.", names=unused))


class Term:
    """A value built up from coefficients, together with its formula."""

    def __init__(self, rules: Rules, symbol: str, value: float) -> None:
        self.rules, self.formula, self.value, self.inputs = rules, symbol, value, {symbol: value}

    def at_most(self, key: str) -> "Term":
        if key in self.rules:
            self.formula, self.value = f"min({self.formula}, {symbol_of(key)})", min(self.value, self._take(key))
        return self

    def times(self, key: str) -> "Term":
        self.formula, self.value = f"{symbol_of(key)} * {self.formula}", self._take(key) * self.value
        return self

    def plus(self, key: str) -> "Term":
        self.formula, self.value = f"({symbol_of(key)} + {self.formula})", self._take(key) + self.value
        return self

    def scaled(self, symbol: str, factor: float) -> "Term":
        self.formula, self.value = f"{self.formula} * {symbol}", self.value * factor
        self.inputs[symbol] = factor
        return self

    def write(self, symbol: str, label: Text, unit: str, override: float | None = None) -> float:
        return self.rules.work.step(
            symbol, label, self.value, unit, self.formula, self.inputs, source=self.rules.source, override=override
        )

    def _take(self, key: str) -> float:
        self.inputs[symbol_of(key)] = self.rules[key]
        return self.rules[key]
