import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("jobs", "0003_workers_and_attempts"),
    ]

    operations = [
        migrations.CreateModel(
            name="Queue",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, help_text="A copy, for lists.", max_length=200)),
                ("intervals", models.PositiveIntegerField(help_text="How many its demand has.")),
                ("document", models.JSONField()),
                ("version", models.PositiveIntegerField(default=1, help_text="Goes up with every change.")),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("changed", models.DateTimeField(auto_now=True)),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="queues", to="accounts.workspace"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="QueueRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("method", models.CharField(max_length=20)),
                ("options", models.JSONField()),
                ("time_unit", models.CharField(help_text="Of the queue then, and so of the result.", max_length=10)),
                (
                    "inputs",
                    models.CharField(
                        help_text="A digest of the parts of the queue that the method read.", max_length=16
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="queue_run", to="jobs.job"
                    ),
                ),
                (
                    "queue",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="queueing.queue"
                    ),
                ),
            ],
        ),
    ]
