"""The shortest pile that passes every check. Capacity can fall with depth, so every length is tried."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from calculations.methods.capacity import method as capacity
from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Result
from calculations.methods.core.working import Working
from calculations.methods.downdrag import layered
from calculations.methods.settlement import load_transfer
from calculations.methods.settlement.options import SpringOptions
from calculations.methods.studies.candidates import SweepOptions, designs, lengths_m, possible_piles
from calculations.methods.studies.parts import CapacityPart, DowndragPart, completed
from calculations.methods.studies.sweep_figures import Sweep, draw_sweeps
from calculations.methods.studies.trial import Stage, Trial, checks_of, text_of, try_pile
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.ground import Ground
from foundations.domain.schema import Model, field, number
from foundations.domain.text import _

# Options that stand for the ground at one tip, and so mislead at other depths.
TIP_OVERRIDES = ("qd_kpa", "tip_n", "alpha", "ks_kn_m3", "tip_stiffness_kn_m3", "tip_limit_kpa")
# A pile that would fail if it went this much deeper stands on little.
OVERSHOOT_M = 1.0


class _Demands(Model):
    head_load_kn: float = number(_("Long-term load"), "kN", gt=0, le=1e6, hint=_("The long-term load on the head."))
    short_term_load_kn: float | None = number(
        _("Short-term load"), "kN", default=None, ge=0, le=1e7, hint=_("The whole load in an earthquake or a storm.")
    )
    settlement_limit_mm: float | None = number(
        _("Settlement limit"),
        "mm",
        default=None,
        ge=0.01,
        le=10_000,
        hint=_("Leave empty to plot the settlement without checking it."),
    )


class ShortestPileOptions(SweepOptions, _Demands):
    capacity: CapacityPart = field(_("Capacity"), default=CapacityPart())
    settlement: SpringOptions = field(_("Settlement under load"), default=SpringOptions())
    downdrag: DowndragPart | None = field(
        _("Downdrag in layered ground"), default=None, hint=_("Leave empty where the ground does not settle.")
    )


def compute(case: Case[ShortestPileOptions], work: Working) -> None:
    options, boring, pile = case.options, case.require_boring(), case.require_pile()
    stages, limit_mm = _stages(options), options.settlement_limit_mm
    lengths = lengths_m(pile, options, Ground(boring).boring.depth_m)
    sweeps = [
        Sweep(design, [try_pile(boring, tried, stages, limit_mm) for tried in possible_piles(design, lengths)])
        for design in designs(pile, options)
    ]
    trials = [trial for sweep in sweeps for trial in sweep.trials]
    if not trials:
        message = _(
            "No pile in this range of depths is long enough for its fixed sections, enlargement and friction cut."
        )
        raise InputError.at("options.to_depth_m", message)
    if all(trial.problems for trial in trials):
        raise InputError(trials[0].problems)

    found = [(shortest, sweep) for sweep in sweeps if (shortest := sweep.shortest)]
    best, winner = min(found, key=lambda pair: round(pair[0].pile.length_m, 6), default=(None, None))
    _report(best, winner, sweeps, work)
    for sweep in sweeps:
        _write_sweep(sweep, best, work)
    if best and winner:
        _warn_of_deeper_failures(best, winner, options.step_m, work)
        _write_calculations(boring, best, stages, limit_mm, work)
    else:
        _write_nearest_miss(sweeps, work)
    _warn_of_the_options(options, stages, work)
    limits = {"allowable_kn": options.head_load_kn, "settlement_mm": limit_mm, "dragged_settlement_mm": limit_mm}
    draw_sweeps([sweep for sweep in sweeps if sweep.trials], limits | {"ratio": 1.0}, best, work)


def pile_to_adopt(case: Mapping[str, Any], result: Result, design: int | None = None) -> dict[str, Any] | None:
    """The shortest passing pile of a case's result in the case format, or None if none passed.

    With `design`, the shortest of that design: 0 for the pile's own sections, else a row of `sections` from 1.
    """
    parsed, summary = METHOD.parse(case), result["summary"]
    number = summary["design"] if design is None else design
    length_m = summary.get(f"design_{number}_length_m")
    if not isinstance(length_m, int | float):
        return None
    (chosen,) = (each for each in designs(parsed.require_pile(), parsed.options) if each.number == number)
    return chosen.of_length(length_m).to_json()


def _stages(options: ShortestPileOptions) -> list[Stage]:
    load, limit_mm = {"head_load_kn": options.head_load_kn}, options.settlement_limit_mm
    bearing = completed(
        capacity.CapacityOptions, options.capacity, **load, short_term_load_kn=options.short_term_load_kn
    )
    settling = completed(load_transfer.LoadTransferOptions, options.settlement, **load, settlement_limit_mm=limit_mm)
    stages = [
        Stage("capacity", capacity.METHOD, bearing),
        Stage("settlement", load_transfer.METHOD, settling, checked=limit_mm is not None),
    ]
    if options.downdrag:
        dragged = completed(layered.LayeredOptions, options.downdrag, **load, against_time=False)
        stages.append(Stage("downdrag", layered.METHOD, dragged))
    return stages


def _report(best: Trial | None, winner: Sweep | None, sweeps: list[Sweep], work: Working) -> None:
    work.report("length_m", _("Shortest length"), best.pile.length_m if best else None, "m")
    work.report("section", _("Section"), winner.design.name if winner else None)
    work.report("tip_depth_m", _("Depth of the tip"), best.pile.tip_depth_m if best else None, "m")
    work.report("governing_ratio", _("Governing ratio"), best.ratio if best else None)
    work.report("governing_check", _("Governing check"), best.governing.label if best and best.governing else None)
    work.report("design", _("Row of the section (0 is the pile's own)"), winner.design.number if winner else None)
    for sweep in sweeps:
        label, shortest = _("Shortest length: {design}", design=sweep.design.name), sweep.shortest
        work.report(f"design_{sweep.design.number}_length_m", label, shortest.pile.length_m if shortest else None, "m")
    work.report("piles_tried", _("Piles tried"), sum(len(sweep.trials) for sweep in sweeps))


def _write_sweep(sweep: Sweep, best: Trial | None, work: Working) -> None:
    """One line for each run of depths with the same outcome."""

    def outcome(trial: Trial) -> tuple[str, object]:
        if trial.fails and trial.governing:
            return "fails", trial.governing.label if trial.governing.ratio else trial.governing.label.template
        return ("unchecked", trial.problems[0].message.template) if trial.problems else ("passes", None)

    work.section(_("Depths tried: {design}", design=sweep.design.name))
    if not sweep.trials:
        work.warn(_("No pile in this range of depths can be made of: {design}.", design=sweep.design.name))
    for (state, _cause), run in groupby(sweep.trials, outcome):
        first, *others = run
        depths = {"top": first.pile.tip_depth_m, "bottom": (others or [first])[-1].pile.tip_depth_m}
        label = _("Tip at {top}–{bottom} m", **depths)
        if state == "passes":
            work.finding("", label, _("Passes"))
        elif state == "fails" and first.governing:
            work.finding("", label, _("Fails"), note=first.governing.label)
        else:
            cause = first.problems[0].message
            work.finding("", label, _("Not checked"), note=cause)
            if best is None or first.pile.length_m < best.pile.length_m:
                work.warn(
                    _(
                        "Tips at {top}–{bottom} m could not be checked, and one of them may pass ({design}). {cause}",
                        **depths,
                        design=sweep.design.name,
                        cause=cause,
                    )
                )


def _warn_of_deeper_failures(best: Trial, sweep: Sweep, step_m: float, work: Working) -> None:
    tip_m = best.pile.tip_depth_m
    reach_m = round(tip_m + max(OVERSHOOT_M, step_m), 6)
    if failing := [t.pile.tip_depth_m for t in sweep.trials if t.fails and tip_m < t.pile.tip_depth_m <= reach_m]:
        work.warn(_("The same pile fails with its tip at {depth} m, so it must not go deeper.", depth=failing[0]))
    if best is sweep.trials[0]:
        work.warn(_("The first length tried already passes, so a shorter pile may pass too."))


def _write_calculations(
    boring: Boring, best: Trial, stages: list[Stage], limit_mm: float | None, work: Working
) -> None:
    """The whole working of the pile that was found."""
    for stage in stages:
        if not stage.checked:
            continue
        result = stage.run(boring, best.pile)
        work.result["messages"] |= result["messages"]
        work.result["sources"] += [source for source in result["sources"] if source not in work.result["sources"]]
        work.result["second_opinions"] += result["second_opinions"]
        for title, steps in groupby(result["steps"], key=lambda step: step["section"]):
            heading = _("{method}: {name}", method=stage.method.title, name=text_of(result, title))
            work.section(heading)
            work.result["steps"] += [{**step, "section": str(heading)} for step in steps]
        for label, check in checks_of(stage, result, limit_mm):
            source, note = text_of(result, check["source"]), text_of(result, check["note"])
            key = f"{stage.key}_{check['key']}"
            work.check(key, label, check["demand"], check["limit"], check["unit"], source=source, note=note)
        for warning in result["warnings"]:
            work.warn(text_of(result, warning))


def _write_nearest_miss(sweeps: list[Sweep], work: Working) -> None:
    note = _("No pile in this range passes every check.")
    misses = [(trial.ratio, trial, sweep.design) for sweep in sweeps for trial in sweep.trials if trial.ratio]
    if misses:
        ratio, trial, design = min(misses, key=lambda miss: miss[0])
        note = _(
            "No pile in this range passes every check. The nearest has its tip at {depth} m and a ratio of "
            "{ratio:.2f} ({design}).",
            depth=trial.pile.tip_depth_m,
            ratio=ratio,
            design=design.name,
        )
    work.check("shortest_pile", _("A pile that passes every check"), None, None, note=note)


def _warn_of_the_options(options: ShortestPileOptions, stages: list[Stage], work: Working) -> None:
    if options.settlement_limit_mm is None:
        work.warn(_("No settlement limit is given, so the settlement is plotted but not checked."))
    for stage in stages:
        if any(getattr(stage.options, key, None) is not None for key in TIP_OVERRIDES):
            work.warn(
                _(
                    "{method}: the tip's constants that you gave are used at every depth, in soft layers too. "
                    "Keep the range of depths within the bearing layer.",
                    method=stage.method.title,
                )
            )


METHOD = Method(
    name="shortest-pile",
    title=_("The shortest pile"),
    purpose=_("Tries every length and section, and names the shortest pile that passes every check."),
    family="studies",
    sources=(),
    options=ShortestPileOptions,
    compute=compute,
    slow=True,
)
