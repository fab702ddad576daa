from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mcda", "0002_run_version"),
    ]

    operations = [
        migrations.AddField(
            model_name="study",
            name="deleted",
            field=models.DateTimeField(null=True),
        ),
        migrations.AlterField(
            model_name="study",
            name="name",
            field=models.CharField(blank=True, help_text="A copy, for lists.", max_length=200),
        ),
    ]
