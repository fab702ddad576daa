from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("planning", "0005_other_keys")]

    operations = [migrations.DeleteModel(name="UploadedFile"), migrations.DeleteModel(name="Upload")]
