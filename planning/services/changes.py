"""A scenario's shop: the stored shop as it is now, with a plan's own changes laid over it."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple, cast

from dss.documents import Json
from dss.errors import InputError, sentence
from planning import documents
from planning.documents._changes import changed_shop
from planning.documents._checks import time_faults
from planning.documents._edits import ShopChange
from planning.documents._limits import MAX_YEARS_FROM_START
from planning.documents._times import epoch_minute, moment_text, read_moment
from planning.formats._edit_words import edit_words
from planning.models import Shop
from planning.services.shops import load_document

_MINUTES_A_FINISHED_ORDER_STAYS = 7 * 24 * 60


class Scenario(NamedTuple):
    document: Json
    changes: list[Json]  # those that could still be made
    notes: list[str]  # about the others


def scenario_of(shop: Shop, changes: Sequence[Json], start: datetime | None = None) -> Scenario:
    """Ready to be planned, and so without the orders that were finished long before the start."""
    document, kept, notes = with_changes(load_document(shop), changes)
    if start:
        document["start"] = moment_text(start)
        if any(time_faults(document)):
            raise InputError.at("", f"the start would be over {MAX_YEARS_FROM_START} years from the orders' dates")

    def minute(text: str) -> int:
        return epoch_minute(datetime.fromisoformat(text), shop.zone)

    def is_history(order: Json) -> bool:
        ends = [minute(known["ended"]) for known in order.get("progress", []) if "ended" in known]
        return len(ends) == len(order["operations"]) and max(ends) < long_ago

    long_ago = minute(document["start"]) - _MINUTES_A_FINISHED_ORDER_STAYS
    return Scenario(document | {"orders": [o for o in document["orders"] if not is_history(o)]}, kept, notes)


def later_start(shop: Shop, *others: str | datetime) -> datetime:
    """The latest of these and the shop's own."""
    return max(map(read_moment, [shop.start, *others]), key=lambda moment: epoch_minute(moment, shop.zone))


def change_of(stored: Json) -> ShopChange:
    return cast(ShopChange, documents.parse_edit({key: value for key, value in stored.items() if key != "id"}))


def with_changes(document: Json, changes: Sequence[Json]) -> Scenario:
    if not changes:
        return Scenario(document, [], [])
    shop, kept, notes = documents.Shop.model_validate(document), [], []
    for fields in changes:
        change = change_of(fields)
        try:
            shop = changed_shop(shop, change)
        except InputError as error:
            words = edit_words(change, shop.start, shop.zone)
            notes.append(f"“{words}” no longer fits the shop. {sentence(error.problems[0].message)}")
        else:
            kept.append(fields)
    return Scenario(shop.as_json(), kept, notes)
