import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("planning", "0003_plans_in_studies"),
    ]

    operations = [
        migrations.AddField(
            model_name="joblist",
            name="created",
            field=models.DateTimeField(auto_now_add=True, default=django.utils.timezone.now),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="joblist",
            name="deleted",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="joblist",
            name="version",
            field=models.PositiveIntegerField(default=1, help_text="Goes up with every change."),
        ),
        migrations.AddField(
            model_name="plan",
            name="deleted",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="shop",
            name="deleted",
            field=models.DateTimeField(null=True),
        ),
        migrations.AlterField(
            model_name="joblist",
            name="name",
            field=models.CharField(blank=True, help_text="A copy, for lists.", max_length=200),
        ),
    ]
