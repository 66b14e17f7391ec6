"""Loads fixtures as a migration, since a task may come before the project that is its scope."""

from typing import Any

from django.core.management.commands import loaddata
from django.db import transaction

from ...wallet import select


class Command(loaddata.Command):
    def loaddata(self, fixture_labels: Any) -> None:
        with transaction.atomic(using=self.using):
            select("SELECT wallet_migration_begin()", using=self.using)
            super().loaddata(fixture_labels)
            select("SELECT wallet_migration_end()", using=self.using)
