"""Which way round a study's table is, and which of its columns are names, criteria and details."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import PurePath

from dss.errors import InputError
from dss.tables import (
    OF_IDS,
    OF_NAMES,
    OF_PROSE,
    Column,
    Heading,
    Layout,
    Sheet,
    Table,
    are_dates,
    are_figures,
    cell_text,
    english_words,
    follows_from,
    is_an_id,
    is_prose,
    known_scale,
    share_of,
    word_set,
)
from mcda.formats._cells import LABELS, setting_labelled

OFF_HEADING = "Switched off"
CRITERIA = ("criterion", "max", "min")

ACROSS = Layout(
    "alternatives",
    "A row for each alternative",
    (
        Column("Name", "cell", key="name", exact=True),
        Column("Criterion", "cell", key="criterion", exact=True, many=True),
        Column("Criterion: more is better", "cell", key="max", exact=True, many=True),
        Column("Criterion: less is better", "cell", key="min", exact=True, many=True),
        Column(OFF_HEADING, "yes", key="off"),
    ),
    keeps_details=True,
)
DOWN = replace(ACROSS, key="criteria", title="A row for each criterion", is_turned=True)
SETTINGS = Layout(
    "settings",
    "Settings of the criteria",
    tuple(Column(own, "cell", key=key, exact=True) for key, own in LABELS.items()),
)

LESS_IS_BETTER = word_set("price cost time lead delay distance risk defects waste noise emissions")
_MORE_IS_BETTER = word_set("discount warranty life revenue profit income margin return credit experience")
_OF_CRITERIA = LESS_IS_BETTER | word_set("quality service speed reliability warranty capacity support delivery")
_OF_RESULTS = word_set("total score overall weighted final mean points result rank position")


def layout_of(sheet: Sheet, headings: list[str], is_alone: bool) -> Layout:
    """Criteria run down the side if the corner says so, or if settings head columns, or if their names are there."""
    if not is_alone and PurePath(sheet.name).stem.casefold().endswith(("criteria", "settings", "weights")):
        return SETTINGS
    first = next((at for at, text in enumerate(headings) if text), 0)
    side = [cell_text(cell) for _, row in sheet.filled_rows[:100] for cell in row[max(0, first - 1) : first + 1]]
    across, down = (sum(not _OF_CRITERIA.isdisjoint(english_words(own)) for own in texts) for texts in (headings, side))
    if any(setting_labelled(text) == "direction" for text in side[2:]) or len(sheet.filled_rows) > 200:
        return ACROSS
    is_told = set(english_words(headings[first])) in ({"criterion"}, {"criterion", "name"}, {"attribute"}, {"factor"})
    has_settings = any(
        text.casefold() in ("direction", "min/max", "max/min", "better", "better is") for text in headings
    )
    return (
        DOWN
        if has_settings or (is_told and down >= across) or (down > max(1, len(side) / 4) and not across)
        else ACROSS
    )


def seems_to_be_a_cost(heading: Heading) -> bool:
    """By its words, or by being in money or in time."""
    is_a_cost = heading.words & LESS_IS_BETTER or (heading.unit and heading.unit.shape.startswith(("money", "time")))
    is_on_time = {"on", "time"} <= heading.words
    return bool(is_a_cost or heading.words & {"shipping", "due"}) and not (
        heading.words & _MORE_IS_BETTER or is_on_time
    )


def find_names(table: Table) -> int:
    """A column of text in which no two are alike, by preference one headed like a name; or else one of ids."""
    if "name" not in table.positions:
        rows = [[*map(cell_text, row)] for _, row in table.rows[:100]]
        settings = [row for row in rows if any(setting_labelled(text, in_any_language=True) for text in row[:3])]
        with_settings = {
            at
            for row in settings
            for at, text in enumerate(row)
            if text and not setting_labelled(text, in_any_language=True)
        }
        found = {at: [row[at] for row in rows if row not in settings and row[at:] and row[at]] for at in table.unused()}
        texts = [
            at
            for at, cells in found.items()
            if cells and not are_figures(cells) and at not in with_settings - {min(found)}
        ]
        distinct = [at for at in texts if len(set(found[at])) == len(found[at]) and not is_prose(table, at)]
        named = [at for at in distinct if not is_an_id(table, at) and not (at > min(found) and known_scale(found[at]))]
        ids = [at for at in list(found)[:1] if is_an_id(table, at) or table.heading(at).words <= OF_NAMES]
        likely = [at for at in named if table.heading(at).words & OF_NAMES] + named + ids + texts
        if not likely:
            cause = "no column names the alternatives; if one of numbers does, head it Name"
            raise InputError([table.problem(cause, table.header_row, option="columns", field="name")])
        table.meanings[likely[0]] = "name"
    return table.positions["name"]


def find_criteria(table: Table, with_settings: Collection[int]) -> None:
    """Every column of figures or of known words, but for ids and for what somebody has worked out from the others."""
    spare = [
        at for at in range(len(table.headings)) if at not in table.meanings and (table.headings[at] or table.sample(at))
    ]
    is_exported = table.sheet.name == "Study" and table.headings[0] == "Alternative"
    for position in spare:
        cells, words = table.sample(position), table.heading(position).words
        is_rated = share_of("figure", cells) > 1 / 3 or known_scale(cells)
        is_of_its_own = is_an_id(table, position) or is_prose(table, position) or are_dates(cells)
        if not table.headings[position]:
            if is_rated and position > table.positions["name"]:
                table.refuse("has values and no heading; name its criterion", table.rows[0][0], position, "columns")
        elif is_exported or (position in with_settings and position > 0) or (is_rated and not is_of_its_own):
            table.meanings[position] = "criterion"
        elif not words & (OF_PROSE | OF_IDS | OF_NAMES | {"number"}) and all(len(cell_text(own)) < 25 for own in cells):
            table.meanings[position] = "detail"
            cause = "is not used, since it holds words; as a criterion it needs a scale"
            table.warn(cause, None, position, "columns")
    for position in table.with_meaning("criterion"):
        words = table.heading(position).words
        if words <= _OF_RESULTS and not (table.sample(position) or table.is_decided(position)):
            table.meanings[position] = ""  # the sum of the weights
        elif words & _OF_RESULTS and position not in with_settings and not (is_exported or table.is_decided(position)):
            is_derived = follows_from(table, position, [at for at in table.with_meaning(*CRITERIA) if at != position])
            if words <= _OF_RESULTS and (is_derived or "rank" in words):
                del table.meanings[position]
            elif words <= _OF_RESULTS and "total" in words:
                table.meanings[position] = "detail"
                table.warn(
                    "is not used, since it may be a result; but it may be a price", None, position, "columns", "min"
                )
            elif is_derived or words & {"overall", "weighted"}:
                table.warn(
                    "is a criterion, but seems to be worked out from the others, which then count twice",
                    None,
                    position,
                    "columns",
                )
