import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("jobs", "0004_part_sketch"),
    ]

    operations = [
        migrations.CreateModel(
            name="Fit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, help_text="A copy, for lists.", max_length=200)),
                ("text", models.CharField(help_text="The start of its formula or model, for lists.", max_length=200)),
                ("rows", models.PositiveIntegerField(help_text="Null for a formula to minimise.", null=True)),
                ("document", models.JSONField()),
                ("version", models.PositiveIntegerField(default=1, help_text="Goes up with every change.")),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("changed", models.DateTimeField(auto_now=True)),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="fits", to="accounts.workspace"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FitRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(help_text="Of the document, when it was run.")),
                ("options", models.JSONField()),
                (
                    "fit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="fitting.fit"
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="fit_run", to="jobs.job"
                    ),
                ),
            ],
        ),
    ]
