"""The trials against the depth of the tip."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from calculations.methods.core.result import Mark, Series
from calculations.methods.core.working import Column, Working
from calculations.methods.studies.candidates import Design
from calculations.methods.studies.trial import Trial
from foundations.domain.text import Text, _


class Sweep(NamedTuple):
    design: Design
    trials: list[Trial]

    @property
    def shortest(self) -> Trial | None:
        return next((trial for trial in self.trials if trial.passes), None)


class Plotted(NamedTuple):
    key: str
    label: Text
    unit: str
    value: Callable[[Trial], float | None]


def _from(stage: str, key: str) -> Callable[[Trial], float | None]:
    return lambda trial: trial.value(stage, key)


PLOTTED = (
    Plotted("allowable_kn", _("Allowable load, long term"), "kN", _from("capacity", "allowable_long_term_kn")),
    Plotted("settlement_mm", _("Head settlement"), "mm", _from("settlement", "head_settlement_mm")),
    Plotted("max_force_kn", _("Greatest force with downdrag"), "kN", _from("downdrag", "max_force_kn")),
    Plotted("dragged_settlement_mm", _("Head settlement with downdrag"), "mm", _from("downdrag", "head_settlement_mm")),
    Plotted("ratio", _("Governing ratio"), "", lambda trial: trial.ratio),
)


def draw_sweeps(sweeps: Sequence[Sweep], limits: dict[str, float | None], best: Trial | None, work: Working) -> None:
    """`limits` are by the key of what is plotted."""
    shown = [p for p in PLOTTED if any(p.value(trial) is not None for sweep in sweeps for trial in sweep.trials)]
    for design, trials in sweeps:
        work.profile(
            f"design_{design.number}",
            design.name,
            Column("depth_m", _("Depth of the tip"), "m", [trial.pile.tip_depth_m for trial in trials]),
            Column("length_m", _("Length"), "m", [trial.pile.length_m for trial in trials]),
            *(Column(p.key, p.label, p.unit, [p.value(trial) for trial in trials]) for p in shown),
            Column("passes", _("Passes every check (1) or not (0)"), "", [float(trial.passes) for trial in trials]),
        )
    for plotted in shown:
        marks = [Mark(label=_("Shortest pile"), y=best.pile.tip_depth_m)] if best else []
        if (limit := limits.get(plotted.key)) is not None:
            marks.append(Mark(label=_("Head load") if plotted.unit == "kN" else _("Limit"), x=limit))
        series = [
            Series(profile=f"design_{design.number}", x=plotted.key, y="depth_m", label=design.name)
            for design, _trials in sweeps
        ]
        work.plot(plotted.label, *series, marks=marks, log_x=_spans_decades(plotted, sweeps))


def _spans_decades(plotted: Plotted, sweeps: Sequence[Sweep]) -> bool:
    """A pile near failure settles so far that the useful part of a linear plot would vanish."""
    values = [value for sweep in sweeps for trial in sweep.trials if (value := plotted.value(trial)) is not None]
    return plotted.unit != "kN" and 0 < 20 * min(values) < max(values)
