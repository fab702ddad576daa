"""The tables that a tour is read from."""

from dss.tables import MATRIX, Column, Layout
from tours.documents._tour import MAX_STOPS

_NAMES = "stop, stop name, customer, shop, store, site, place, location, city, town, address, label, node, id"
POINTS = Layout(
    "points",
    "Points",
    (
        Column("Name", also=_NAMES, key="name"),
        Column("X", "figure", "easting, x coordinate, x position, xcoord", "x"),
        Column("Y", "figure", "northing, y coordinate, y position, ycoord", "y"),
        Column("Z", "figure", "z coordinate, z position", "z"),
        Column("Latitude", "latitude", "y latitude, y degrees", "latitude"),
        Column("Longitude", "longitude", "x longitude, x degrees", "longitude"),
        Column("Both coordinates", "position", "coordinates, latitude longitude, gps, position, geometry", "position"),
        Column("Both, longitude first", "position", key="turned", exact=True),
    ),
    about="stop customer site place location point node delivery destination",
    telling="window earliest latest open opens close closes ready due deadline from to until before time duration "
    "service demand weight load volume pallets capacity vehicle van route priority delivery",
    dividing="day weekday vehicle van route driver round",
    keeps_details=True,
    most_rows=MAX_STOPS,
)
AXES = (("latitude", "longitude"), ("turned",), ("position",), ("x", "y", "z"), ("x", "y"))

_ENDS = (
    Column("From", also="origin, source, from stop", key="from", required=True),
    Column("To", also="destination, target, to stop", key="to", required=True),
)
FORBIDDEN = Layout(
    "forbidden", "Forbidden steps", (*_ENDS, Column("Both ways", "yes", key="both_ways")), has_totals=False
)
_COST = Column("Cost", "figure", "distance, minutes, time, duration, km, miles, travel time", "cost", required=True)
PAIRS = Layout("pairs", "Costs, a row for each pair", (*_ENDS, _COST), telling="distance cost time")

LAYOUTS = (POINTS, MATRIX, PAIRS, FORBIDDEN)
