"""The result of any method: plain JSON that carries its own labels and plots, so that it reads the same for ever."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

Scalar = float | str | bool | None

# given: an input. derived: by the formula shown. solved: by a numerical solver. assumed: a default in place of missing
# data. overridden: the user's value in place of a derived one. confirm: a coefficient to check against the standard.
Origin = Literal["given", "derived", "solved", "assumed", "overridden", "confirm"]
Style = Literal["line", "dashed", "points", "band"]


class Step(TypedDict):
    section: str
    symbol: str
    label: str
    formula: str
    inputs: dict[str, float | list[float]]
    value: float | str | None
    unit: str
    source: str
    origin: Origin
    note: NotRequired[str]
    replaced: NotRequired[float]  # what the formula gave, where the user overrode it


# Demand, limit and ratio are null where the check calls for the engineer's judgement.
Check = TypedDict(
    "Check",
    {
        "key": str,
        "label": str,
        "demand": float | None,
        "limit": float | None,
        "unit": str,
        "ratio": float | None,
        "pass": bool,
        "source": str,
        "note": str,
    },
)


class SecondOpinion(TypedDict):
    label: str
    value: float
    reference: float | None
    ratio: float | None
    unit: str
    source: str
    note: str


class Quantity(TypedDict):
    key: str
    label: str
    unit: str


class ProfileLayout(TypedDict):
    key: str
    title: str
    columns: list[Quantity]


class Series(TypedDict):
    """Columns `x` and `y` of a profile. A band fills between them and the column `x2` or `y2`."""

    profile: str
    x: str
    y: str
    label: NotRequired[str]
    style: NotRequired[Style]
    x2: NotRequired[str]
    y2: NotRequired[str]


class Mark(TypedDict):
    """A labelled point, or a line across the plot where only one coordinate is given."""

    label: str
    x: NotRequired[float]
    y: NotRequired[float]


class Plot(TypedDict):
    """The first series labels the axes, unless the plot does. A plot by `depth_m` stands beside the soil column."""

    title: str
    series: list[Series]
    marks: list[Mark]
    y_down: bool
    log_x: bool
    x_label: NotRequired[str]
    y_label: NotRequired[str]


class Layout(TypedDict):
    summary: list[Quantity]
    profiles: list[ProfileLayout]
    plots: list[Plot]


class Result(TypedDict):
    method: str
    summary: dict[str, Scalar]
    profiles: dict[str, dict[str, list[float | None]]]
    steps: list[Step]
    checks: list[Check]
    second_opinions: list[SecondOpinion]
    warnings: list[str]
    layout: Layout
    sources: list[str]
    messages: dict[str, dict[str, Any]]  # the template and values behind each English sentence that holds a value
