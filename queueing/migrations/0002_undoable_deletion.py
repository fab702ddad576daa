from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("queueing", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="queue",
            name="deleted",
            field=models.DateTimeField(null=True),
        ),
    ]
