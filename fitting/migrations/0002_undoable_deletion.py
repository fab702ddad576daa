from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fitting", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="fit",
            name="deleted",
            field=models.DateTimeField(null=True),
        ),
    ]
