import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0002_teams"),
    ]

    operations = [
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("user", models.CharField(blank=True, max_length=150)),
                (
                    "token",
                    models.CharField(blank=True, help_text="Its name, if the change came over REST.", max_length=100),
                ),
                ("verb", models.CharField(max_length=20)),
                ("kind", models.CharField(help_text="Such as order or study.", max_length=30)),
                ("name", models.CharField(max_length=200)),
                ("detail", models.CharField(blank=True, max_length=500)),
                ("url", models.CharField(blank=True, max_length=200)),
                (
                    "undo",
                    models.JSONField(
                        help_text="What it takes to bring a deleted thing back, while that can be done.", null=True
                    ),
                ),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="changes", to="accounts.workspace"
                    ),
                ),
            ],
        ),
    ]
