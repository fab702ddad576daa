from typing import Any

from django.core.management.color import no_style
from django.db import migrations, models


def move_uploads(apps: Any, schema_editor: Any) -> None:
    """A preview that was open keeps its address."""
    uploads, files = apps.get_model("imports", "Upload"), apps.get_model("imports", "UploadedFile")
    for old in apps.get_model("planning", "Upload").objects.all():
        settings = {"time_zone": old.time_zone or "UTC"}
        uploads.objects.create(
            pk=old.pk, workspace_id=old.workspace_id, kind="shop", target=old.shop_id, settings=settings
        )
        for file in old.files.order_by("pk"):
            files.objects.create(upload_id=old.pk, name=file.name, data=file.data)
    for statement in schema_editor.connection.ops.sequence_reset_sql(no_style(), [uploads]):
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("imports", "0001_initial"), ("planning", "0004_undoable_deletion")]

    operations = [
        *(
            migrations.AddField(
                model_name=name,
                name="other_keys",
                field=models.JSONField(help_text="Those of its document that have no column.", null=True),
            )
            for name in ("calendar", "centre", "operation", "order", "product", "productoperation")
        ),
        migrations.AddField(
            model_name="order",
            name="searched_details",
            field=models.TextField(blank=True, help_text="A copy of its own and its operations', for searching."),
        ),
        migrations.RunPython(move_uploads, migrations.RunPython.noop),
    ]
