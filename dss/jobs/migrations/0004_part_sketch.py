from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0003_workers_and_attempts"),
    ]

    operations = [
        migrations.AddField(
            model_name="part",
            name="sketch",
            field=models.JSONField(help_text="What it has found so far, while the job runs.", null=True),
        ),
    ]
