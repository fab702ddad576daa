"""A tour and its result as tables."""

from dss.documents import Json, details_of
from dss.tables import DETAIL_MARK, OutputSheet, csv_bytes, number_text, pasted_text, workbook_bytes
from tours.documents import Tour

_MODEL_COLUMNS = {
    "name": "Formulation",
    "value": "Value",
    "gap": "Gap",
    "variables": "Variables",
    "constraints": "Constraints",
    "cuts": "Cuts",
    "seconds": "Seconds",
    "status": "Status",
}


def stop_list_csv(result: Json) -> bytes:
    return csv_bytes(stop_sheet(result))


def tour_workbook(result: Json) -> bytes:
    """The stop list, the figures, and any formulations."""
    figures = [(key.replace("_", " ").capitalize(), result[key]) for key in ("objective", "cost", "lower_bound", "gap")]
    summary = OutputSheet(
        "Summary", ["Figure", "Value"], [*figures, ("Proven best", "yes" if result["optimal"] else "no")]
    )
    return workbook_bytes([stop_sheet(result), summary, *([model_sheet(result)] if "formulations" in result else [])])


def stop_sheet(result: Json) -> OutputSheet:
    rows = [(place, leg["to"], leg["cost"], leg["arrival"]) for place, leg in enumerate(result["legs"], start=1)]
    sheet = OutputSheet("Stops", ["Position", "Stop", "Leg", "So far"], [(0, result["tour"][0], None, 0), *rows])
    return sheet.with_details([details_of(result.get("details", {}), str(row[1])) for row in sheet.rows])


def model_sheet(result: Json) -> OutputSheet:
    rows = [[model.get(key) for key in _MODEL_COLUMNS] for model in result["formulations"]]
    return OutputSheet("Formulations", list(_MODEL_COLUMNS.values()), rows)


def pasted_tables(tour: Tour) -> dict[str, str]:
    """Its costs, points and forbidden arcs as a spreadsheet would paste them; empty where it has none."""
    costs = [["", *tour.stops]] if tour.costs else []
    for at, row in enumerate(tour.costs or []):
        costs.append(
            [
                tour.stops[at],
                *("" if to == at else "x" if cost is None else number_text(cost) for to, cost in enumerate(row)),
            ]
        )
    axes = ["Latitude", "Longitude"] if tour.distance == "great-circle" else ["X", "Y", "Z"]
    points = [["Name", *axes[: len(tour.points[0])]]] if tour.points else []
    points += [[name, *map(number_text, point)] for name, point in zip(tour.stops, tour.points or [], strict=False)]
    for heading, texts in sorted(tour.details.items()):
        for row, text in zip(
            points or costs, [heading + DETAIL_MARK, *(texts.get(own, "") for own in tour.stops)], strict=False
        ):
            row.append(text)
    arcs = [["From", "To", "Both ways"]] if tour.forbidden else []
    arcs += [[arc.from_, arc.to, "yes" if arc.both_ways else "no"] for arc in tour.forbidden]
    return {"costs": pasted_text(costs), "points": pasted_text(points), "forbidden": pasted_text(arcs)}
