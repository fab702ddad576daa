from typing import Self
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse

from dss.accounts.models import User, Workspace
from dss.documents import MAX_NAME_LENGTH, Json
from dss.history.models import Deletable
from dss.jobs.models import Job
from dss.json_field import DocumentField
from planning import documents
from planning.documents._plan import METHODS
from planning.documents._renaming import Renames
from planning.models.shops import Shop


class PlanQuerySet(models.QuerySet["Plan"]):
    def within(self, workspace: Workspace) -> Self:
        return self.kept().filter(shop__workspace=workspace)

    def kept(self) -> Self:
        return self.filter(deleted=None, shop__deleted=None)

    def without_data(self) -> Self:
        """The document and result are then fetched only if used."""
        return self.defer("document", "result")


class Plan(Deletable):
    """A result together with the shop as it was, so that it opens the same whatever happens to the shop."""

    shop = models.ForeignKey(Shop, models.CASCADE, related_name="plans")
    shop_revision = models.PositiveIntegerField()
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="plan")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    method = models.CharField(max_length=20)
    options = models.JSONField()
    document = DocumentField()
    result = DocumentField()
    # Copies of small parts of the two above, for lists and page heads.
    time_zone = models.CharField(max_length=64)
    measures = models.JSONField()
    centres = models.JSONField()
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    changes = models.JSONField(default=list, help_text="The edits made to its document, each with an id.")
    step = models.PositiveIntegerField(default=0, help_text="The number of the step that it stands at.")
    version = models.PositiveIntegerField(default=1, help_text="Goes up with every edit, undo and redo.")
    edited_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    is_trial = models.BooleanField(default=False, help_text="Made to compare the methods.")
    study = models.ForeignKey("mcda.Study", models.SET_NULL, null=True, related_name="plans")
    alternative = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, help_text="Its name in that study.")
    published = models.DateTimeField(null=True)
    published_by = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, help_text="Text, to outlast the account.")

    objects = PlanQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name or f"Plan {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("planning:plan", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def method_label(self) -> str:
        label = METHODS[self.method][0] + (", compacted" if self.options.get("compact") else "")
        return f"{label}, then edited" if self.step else label

    @property
    def is_outdated(self) -> bool:
        return self.shop_revision != self.shop.revision

    @property
    def own_changes(self) -> list[Json]:
        """Less those that it, or a copy that shares them, has made in the shop by being published."""
        made = set(self.shop.published_changes)
        return [change for change in self.changes if change["id"] not in made]

    @property
    def renames(self) -> Renames:
        return self.shop.renames_since(self.shop_revision)

    @property
    def has_own_decisions(self) -> bool:
        return bool(self.own_changes) or Plan.objects.filter(pk=self.pk, result__has_key="imposed").exists()

    def reload(self) -> None:
        """Read every field in one query, so that they are all of one version."""
        self.refresh_from_db(fields=[field.name for field in self._meta.concrete_fields])

    def set_contents(self, document: Json | None, result: Json) -> list[str]:
        """Without a document, the present one stays. Returns the fields that were set."""
        fields = {"result": result} | {key: result[key] for key in ("method", "measures", "centres")}
        if document is not None:
            fields |= {"document": document, "time_zone": document.get("time_zone", "UTC")}
        for key, value in fields.items():
            setattr(self, key, value)
        return list(fields)

    def contents(self) -> tuple[documents.Shop, documents.Plan]:
        return documents.Shop.model_validate(self.document), documents.Plan.model_validate(self.result)


class PlanStep(models.Model):
    """An edit, and the whole plan after it, so that undo and redo restore exactly. Step 0 is the plan as made."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="steps")
    number = models.PositiveIntegerField()
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    summary = models.TextField()
    consequences = DocumentField(null=True)
    shop_revision = models.PositiveIntegerField()
    changes = models.JSONField()
    result = models.BinaryField(help_text="JSON, compressed with zlib.")
    document = models.BinaryField(null=True, help_text="Likewise; null if it is that of the step before.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="step_numbers_differ")]

    def __str__(self) -> str:
        return self.summary
