from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("tracker", "0002_wallet")]
    operations = [
        migrations.AlterField(
            "Tenant",
            "id",
            models.BigAutoField(
                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
            ),
        ),
        migrations.AlterField(
            "Project", "code", models.SlugField(primary_key=True, serialize=False, max_length=150)
        ),
    ]
