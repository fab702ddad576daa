import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mcda", "0002_run_version"),
        ("planning", "0002_desk"),
    ]

    operations = [
        migrations.AddField(
            model_name="plan",
            name="alternative",
            field=models.CharField(blank=True, help_text="Its name in that study.", max_length=200),
        ),
        migrations.AddField(
            model_name="plan",
            name="study",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="plans", to="mcda.study"
            ),
        ),
    ]
