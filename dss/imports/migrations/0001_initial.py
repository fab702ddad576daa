import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0002_teams"),
    ]

    operations = [
        migrations.CreateModel(
            name="RememberedChoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("headings", models.JSONField(help_text="Sorted.")),
                ("choice", models.JSONField(help_text="A SheetChoice.")),
                ("options", models.JSONField(help_text="Those of dates, decimal and encoding that were given.")),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(help_text="Of importer.", max_length=20)),
                (
                    "target",
                    models.PositiveBigIntegerField(
                        help_text="The id of what they go into; null for a new one.", null=True
                    ),
                ),
                ("settings", models.JSONField(default=dict, help_text="The importer's own.")),
                ("options", models.JSONField(default=dict, help_text="The choices made so far, as ReadOptions.")),
                (
                    "is_remembered",
                    models.BooleanField(default=False, help_text="Its choices began as an earlier import's."),
                ),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("imported", models.DateTimeField(null=True)),
                ("result_url", models.CharField(blank=True, max_length=200)),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="UploadedFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255)),
                ("data", models.BinaryField()),
                ("is_pasted", models.BooleanField(default=False)),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="files", to="imports.upload"
                    ),
                ),
            ],
        ),
    ]
