"""Lets migrations see every row, and keeps a wallet user for each of Django's."""

from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.db.models.signals import post_delete, post_migrate, post_save, pre_migrate
from django.dispatch import receiver

from .wallet import principal, select

tracker = apps.get_app_config("tracker")


@receiver(pre_migrate, sender=tracker)
def begin_migration(using: str, **kwargs: Any) -> None:
    select("SELECT wallet_migration_begin(local => false)", using=using)


@receiver(post_migrate, sender=tracker)
def end_migration(using: str, **kwargs: Any) -> None:
    """For the test runner, which goes on to run the tests on the same connection."""
    select("SELECT wallet_migration_end()", using=using)


@receiver(post_migrate, sender=tracker)
def remove_flushed_users(using: str, **kwargs: Any) -> None:
    """A flush empties Django's tables alone, and their ids may then come round again."""
    sql = """SELECT count(wallet_user_delete(us_name)) FROM wallet.users
             WHERE us_name ^@ 'user:' AND us_name NOT IN (SELECT 'user:' || id FROM auth_user)"""
    select(sql, using=using)


@receiver(post_save, sender=User)
def add_user(instance: User, created: bool, using: str, **kwargs: Any) -> None:
    if created:
        select("SELECT wallet_user_create(%s)", principal(instance), using=using)


@receiver(post_delete, sender=User)
def remove_user(instance: User, using: str, **kwargs: Any) -> None:
    sql = "SELECT count(wallet_user_delete(username)) FROM wallet_user_get(%s)"
    select(sql, principal(instance), using=using)
