from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True
    dependencies = [migrations.swappable_dependency(settings.AUTH_USER_MODEL)]
    operations = [
        migrations.CreateModel(
            "Tenant",
            [
                ("id", models.AutoField(primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=100)),
            ],
        ),
        migrations.CreateModel(
            "Project",
            [
                ("code", models.SlugField(primary_key=True, serialize=False, max_length=50)),
                ("tenant", models.ForeignKey("tracker.Tenant", models.CASCADE)),
            ],
        ),
        migrations.CreateModel(
            "Membership",
            [
                ("id", models.BigAutoField(
                    auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tenant", models.ForeignKey("tracker.Tenant", models.CASCADE)),
                ("user", models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)),
                ("role", models.CharField(
                    max_length=20, choices=[("viewer", "Viewer"), ("manager", "Manager")])),
            ],
        ),
        migrations.AddConstraint(
            "Membership", models.UniqueConstraint(fields=["tenant", "user"], name="one_role_each")
        ),
        migrations.CreateModel(
            "Task",
            [
                ("id", models.BigAutoField(
                    auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("project", models.ForeignKey("tracker.Project", models.CASCADE)),
                ("title", models.CharField(max_length=200)),
            ],
        ),
    ]
