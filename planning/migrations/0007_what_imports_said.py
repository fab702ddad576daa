from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("planning", "0006_no_uploads"),
    ]

    operations = [
        migrations.AddField(
            model_name="calendar",
            name="imported",
            field=models.JSONField(help_text="What imports last said of it, by which the next is merged.", null=True),
        ),
        migrations.AddField(
            model_name="centre",
            name="imported",
            field=models.JSONField(help_text="What imports last said of it, by which the next is merged.", null=True),
        ),
        migrations.AddField(
            model_name="order",
            name="imported",
            field=models.JSONField(help_text="What imports last said of it, by which the next is merged.", null=True),
        ),
        migrations.AddField(
            model_name="product",
            name="earlier",
            field=models.JSONField(
                help_text="Its earlier routes, by which an order's is known to be unedited.", null=True
            ),
        ),
        migrations.AddField(
            model_name="product",
            name="imported",
            field=models.JSONField(help_text="What imports last said of it, by which the next is merged.", null=True),
        ),
    ]
