from datetime import datetime
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

from django.apps import apps
from django.db import models
from django.urls import reverse
from django.utils import timezone

from dss.accounts.models import Workspace
from dss.documents import MAX_NAME_LENGTH
from dss.history.models import Deletable, DeletableQuerySet
from planning.documents._renaming import Renames
from planning.documents._times import epoch_minute, on_wall_clock

if TYPE_CHECKING:
    from planning.models.plans import Plan

# Times are kept as the document's ISO text. One without an offset means the shop's wall clock, whatever the zone's
# rules turn out to be, and a timestamp column could not keep that.
MOMENT_LENGTH = 32


class Shop(Deletable):
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="shops")
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    time_zone = models.CharField(max_length=64, blank=True)
    start = models.CharField(max_length=MOMENT_LENGTH)
    revision = models.PositiveIntegerField(default=1, help_text="Goes up with every change to the shop's document.")
    renames = models.JSONField(default=list, help_text="Of orders and centres, each with the revision that it made.")
    published_changes = models.JSONField(default=list, help_text="The ids of plans' changes that have been made here.")
    created = models.DateTimeField(auto_now_add=True)
    changed = models.DateTimeField(auto_now=True)

    objects = DeletableQuerySet["Shop"].as_manager()

    def __str__(self) -> str:
        return self.name or f"Shop {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("planning:shop", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        times = apps.get_model("planning", "OperationTime").objects
        times.filter(centre__shop=self).delete()  # in one query, where the cascade would load each
        return super().delete(*args, **kwargs)

    def renames_since(self, revision: int) -> Renames:
        return Renames(step for step in self.renames if step["revision"] > revision)

    @property
    def latest_plan(self) -> "Plan | None":
        """One that was made only to compare the methods counts once it has been edited or published."""
        plans = self.plans.kept().without_data().order_by("pk")
        return plans.exclude(is_trial=True, version=1).last() or plans.last()

    @property
    def published_plan(self) -> "Plan | None":
        """The one in force."""
        return self.plans.kept().without_data().exclude(published=None).order_by("published").last()

    @property
    def current_plan(self) -> "Plan | None":
        return self.published_plan or self.latest_plan

    @property
    def now(self) -> datetime:
        return on_wall_clock(timezone.now(), self.zone)

    @property
    def start_has_passed(self) -> bool:
        return epoch_minute(datetime.fromisoformat(self.start), self.zone) < epoch_minute(self.now, self.zone)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone or "UTC")


class Entry(models.Model):
    """A named entry in one of a shop's lists."""

    shop = models.ForeignKey(Shop, models.CASCADE, related_name="%(class)ss")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    position = models.PositiveIntegerField()
    other_keys = models.JSONField(null=True, help_text="Those of its document that have no column.")
    imported = models.JSONField(null=True, help_text="What imports last said of it, by which the next is merged.")

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["shop", "name"], name="%(class)s_names_differ")]

    def __str__(self) -> str:
        return self.name
