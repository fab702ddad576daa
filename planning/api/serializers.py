"""The shapes of requests and responses that are not documents."""

from datetime import datetime
from typing import Any, Literal

from drf_spectacular.utils import extend_schema_serializer
from pydantic import BaseModel, Field
from rest_framework import serializers

from dss.documents import Document
from dss.imports.api import ImportReport
from planning.documents import Consequences, Progress
from planning.documents._times import ZoneName
from planning.models import Plan, Shop


class ShopSerializer(serializers.ModelSerializer):
    class Meta:
        model = Shop
        fields = ["id", "name", "revision", "created", "changed"]
        ref_name = "ShopSummary"


class PlanSerializer(serializers.ModelSerializer):
    outdated = serializers.BooleanField(source="is_outdated", help_text="The shop has changed since.")
    changes = serializers.ListField(source="own_changes", help_text="Edits to make in the shop, each with an `id`.")

    class Meta:
        model = Plan
        fields = ["id", "shop", "job", "created", "method", "options", "measures", "outdated"]
        fields += ["name", "version", "step", "changes", "published", "published_by"]
        ref_name = "PlanSummary"


class StepSummary(BaseModel):
    number: int
    summary: str
    user: str | None
    created: datetime
    undone: bool


class History(BaseModel):
    """The edits of a plan, the oldest first."""

    steps: list[StepSummary]


class EditOutcome(BaseModel):
    version: int = Field(description="For If-Match.")
    step: int
    summary: str
    notes: list[str]
    consequences: Consequences


class SampleOptions(Document):
    time_zone: ZoneName = "UTC"


class ImportDifference(BaseModel):
    section: str
    name: str
    path: list[str] = Field(description='Such as ["due"] or ["operations", "Print", "minutes"].')
    here: Any
    in_file: Any
    outcome: Literal["taken", "kept", "conflict"] = Field(description="In a conflict, the value here is kept.")


class ImportResult(ImportReport):
    id: int | None = Field(description="The shop.")
    changes: dict[str, dict[str, int]] = Field(description="Entries added, updated and unchanged in each list.")
    missing: list[str] = Field(description="The open orders that the files no longer list. They are kept.")
    differences: list[ImportDifference] = Field(description="In a merge, each field on which the two sides differ.")


class ProgressAnswer(Progress):
    warnings: list[str] = Field(description="Where the browser would have asked first. The report is recorded.")


@extend_schema_serializer(component_name="PublishedPlan")
class PublishedPlanSerializer(PlanSerializer):
    warnings = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="Open orders that it lacks, and stopped machines."
    )

    class Meta(PlanSerializer.Meta):
        fields = [*PlanSerializer.Meta.fields, "warnings"]
