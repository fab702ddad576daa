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
            name="Tour",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, help_text="A copy, for lists.", max_length=200)),
                ("stops", models.PositiveIntegerField()),
                ("document", models.JSONField()),
                ("version", models.PositiveIntegerField(default=1, help_text="Goes up with every change.")),
                (
                    "costs_version",
                    models.PositiveIntegerField(default=1, help_text="The last that changed more than the name."),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("changed", models.DateTimeField(auto_now=True)),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tours", to="accounts.workspace"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TourRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(help_text="Of the tour, when it was solved.")),
                ("options", models.JSONField()),
                ("is_comparison", models.BooleanField(help_text="Of formulations.")),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tour_run", to="jobs.job"
                    ),
                ),
                (
                    "tour",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="tours.tour"
                    ),
                ),
            ],
        ),
    ]
