"""A tour, and the options of a run."""

from tours.documents._parsing import parse_tour
from tours.documents._tour import Arc, Tour, TourOptions

__all__ = ["Arc", "Tour", "TourOptions", "parse_tour"]
