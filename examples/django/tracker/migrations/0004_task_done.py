from django.apps.registry import Apps
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models.functions import Substr

MARK = "[done] "


def read_marks(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    marked = apps.get_model("tracker", "Task").objects.filter(title__startswith=MARK)
    marked.update(done=True, title=Substr("title", len(MARK) + 1))


class Migration(migrations.Migration):
    dependencies = [("tracker", "0003_wider_keys")]
    operations = [
        migrations.AddField("Task", "done", models.BooleanField(default=False)),
        migrations.RunPython(read_marks, migrations.RunPython.noop),
    ]
