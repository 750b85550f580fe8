"""The report's boring logs and pile drawings: each once, however many calculations use it."""

from calculations.presentation.inputs import input_sheets
from calculations.report.blocks import (
    PAGE_MM,
    Block,
    Composer,
    beside,
    facts,
    heading,
    input_table,
    paragraph,
)
from calculations.report.summary import type_name
from calculations.report.survey import Shared, Survey
from foundations.domain.boring import Boring
from foundations.domain.pile import CONSTRUCTION_LABELS, Pile
from foundations.domain.section import MATERIAL_LABELS, Section
from foundations.domain.text import Text, _
from foundations.forms.sheet import Sheet
from foundations.plots.soil_column import depth_figure, ground_figure, pile_panel
from foundations.plots.style import MUTED, Figure, plain, titled

MOST_DRAWN = 100  # of each kind; the tables are always printed
NAMES_LISTED = 40
LOG_MM, LOG_HEIGHTS_MM = 70.0, (70.0, 150.0)
PILE_MM, PILE_HEIGHT_MM = 70.0, 54.0


def add_borings(page: Composer, survey: Survey) -> None:
    _add_chapter(page, _("Boring logs"), survey.borings)
    for boring in survey.borings:
        sheet = _sheet(page, "boring", boring)
        side = [_facts(sheet), _users(page, boring)]
        below: list[Block] = []
        for table in sheet.tables:
            blocks, width_mm = (side, PAGE_MM - LOG_MM) if table.key == "spt" else (below, PAGE_MM)
            blocks += [heading(table.title, 4), input_table(table, width_mm)]
        picture = []
        if boring.number <= MOST_DRAWN:
            log = Boring.parse(boring.data)
            wanted_mm = max(50 + 2.1 * len(log.spt), 9 * len(log.layers))  # as tall as the tests beside it
            height_mm = min(max(wanted_mm, LOG_HEIGHTS_MM[0]), LOG_HEIGHTS_MM[1])
            picture = [page.figure(ground_figure(log, None, page.reader.gettext), LOG_MM, height_mm)]
        page.add(
            heading(survey.boring_name(boring.number), 2, anchor=f"boring-{boring.number}"),
            beside((LOG_MM, picture), (PAGE_MM - LOG_MM, side)),
            *below,
        )


def add_pile_types(page: Composer, survey: Survey) -> None:
    _add_chapter(page, _("Piles"), survey.pile_types)
    for pile_type in survey.pile_types:
        sheet, pile = _sheet(page, "pile", pile_type), Pile.parse(pile_type.data)
        side = [_facts(sheet), _users(page, pile_type)]
        picture = []
        if pile_type.number <= MOST_DRAWN:
            picture = [page.figure(_elevation(page, pile), PILE_MM, PILE_HEIGHT_MM)]
            side += [heading(page.say(_("Cross-sections")), 4), _cross_sections(pile)]
        title = _(
            "{type}: {construction}, φ{diameter} mm × {length} m",
            type=type_name(pile_type.number),
            construction=CONSTRUCTION_LABELS[pile.construction],
            diameter=max(section.diameter_m for section in pile.sections) * 1000,
            length=pile.length_m,
        )
        page.add(
            heading(page.say(title), 2, anchor=f"type-{pile_type.number}"),
            beside((PILE_MM, picture), (PAGE_MM - PILE_MM, side)),
            *(block for table in sheet.tables for block in (heading(table.title, 4), input_table(table))),
        )


def _add_chapter(page: Composer, title: Text, shared: list[Shared]) -> None:
    if shared:
        page.add(heading(page.say(title), 1))
    if len(shared) > MOST_DRAWN:
        page.add(paragraph(page.say(_("The first {count} are drawn. All have their tables.", count=MOST_DRAWN))))


def _sheet(page: Composer, key: str, shared: Shared) -> Sheet:
    return input_sheets({"method": "", key: shared.data}, page.reader.gettext)[0]


def _facts(sheet: Sheet) -> Block:
    return facts(((entry.label, entry.value, entry.unit) for entry in sheet.entries), columns=1)


def _users(page: Composer, shared: Shared) -> Block:
    names = page.some(filter(None, shared.subjects), NAMES_LISTED)
    return paragraph(page.say(_("Used for: {names}", names=names)) if names else "", quiet=True)


def _elevation(page: Composer, pile: Pile) -> Figure:
    """The pile of the pages, with its joints marked and its sections named."""
    panel = pile_panel(pile, page.reader.gettext)
    half_m = panel.x_axis["range"][1] / 2
    panel.x_axis |= {"range": [-1.5 * half_m, 9 * half_m], "title": {"text": ""}}
    joints_m = pile.section_depths_m
    for depth_m in joints_m:
        line = {"color": MUTED, "width": 0.7}
        panel.shapes.append({"x0": half_m, "x1": 9 * half_m, "y0": depth_m, "y1": depth_m, "line": line})
    for number, (section, top_m) in enumerate(zip(pile.sections, joints_m, strict=False), 1):
        if section.length_m > 0.05 * pile.length_m:
            material = page.say(MATERIAL_LABELS[section.material])
            text = plain(f"{number}  {material} {_size(section)}, {section.length_m:g} m")
            place = {"x": 1.3 * half_m, "y": top_m + section.length_m / 2, "xanchor": "left"}
            panel.annotations.append({"text": text, "font": {"size": 11}, **place})
    figure = depth_figure([panel], -0.01 * pile.length_m, 1.01 * pile.length_m, page.reader.gettext)
    figure["layout"]["yaxis"]["title"]["text"] = plain(titled(page.say(_("From the head")), "m"))
    return figure


def _cross_sections(pile: Pile) -> Block:
    """Diameters are shares of the widest, so that the sections are to one scale."""
    widest_m = max(section.widest_m for section in pile.sections)
    rings = [
        {
            "caption": f"{number}  {_size(section)}",
            "diameters": [
                size_m / widest_m for size_m in (section.widest_m, section.diameter_m, section.inner_diameter_m)
            ],
        }
        for number, section in enumerate(pile.sections, 1)
    ]
    return {"kind": "rings", "rings": rings}


def _size(section: Section) -> str:
    node = f"{section.widest_m * 1000:g}–" if section.is_nodular else ""
    wall = f" t{section.wall_m * 1000:g}" if section.wall_m else ""
    return f"φ{node}{section.diameter_m * 1000:g}{wall}"
