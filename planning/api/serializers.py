"""The shapes of requests and responses that are not documents."""

from datetime import datetime

from pydantic import BaseModel, Field
from rest_framework import serializers

from dss.api.schema import Problem
from dss.documents import Document
from planning.documents import Consequences
from planning.documents._times import ZoneName
from planning.models import Plan, Shop
from planning.services.imports import Preview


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


class ImportSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    options = serializers.CharField(required=False, help_text="JSON: dates, decimal, encoding, sheets.")
    dry_run = serializers.BooleanField(required=False, help_text="Answer 200 with the preview, and store nothing.")


class SheetReading(BaseModel):
    name: str
    table: str | None = Field(description="Null if the sheet is skipped.")
    rows: int
    columns: dict[str, str] = Field(description="The field that each heading was read as.")


class ImportResult(BaseModel):
    id: int | None = Field(description="The shop.")
    changes: dict[str, dict[str, int]] = Field(description="Entries added, updated and unchanged in each list.")
    sheets: list[SheetReading]
    notes: list[str]
    errors: list[Problem]


def import_result(shop: Shop | None, preview: Preview) -> ImportResult:
    sheets = [
        SheetReading(
            name=table.sheet.name,
            table=table.layout.key if table.layout else None,
            rows=len(table.rows),
            columns={table.label(position): key for key, position in table.positions.items()},
        )
        for table in preview.outcome.tables
    ]
    return ImportResult(
        id=shop.pk if shop else None,
        changes={
            c.section: {"added": c.added, "updated": c.updated, "unchanged": c.unchanged} for c in preview.changes
        },
        sheets=sheets,
        notes=preview.outcome.notes,
        errors=[Problem.model_validate(problem.as_json()) for problem in preview.outcome.problems],
    )
