"""Tells the wallet who is asking."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]

# A wallet user who is a manager of every tenant.
STAFF = "staff"


def select(sql: str, *params: str | int, using: str = DEFAULT_DB_ALIAS) -> Any:
    """The first value that a query returns."""
    with connections[using].cursor() as cursor:
        cursor.execute(sql, params)
        return cursor.fetchone()[0]


def principal(user: User) -> str:
    """By id, since a username can change and pass to someone else."""
    return f"user:{user.pk}"


@contextmanager
def acting_as(name: str) -> Iterator[None]:
    with transaction.atomic():
        select("SELECT wallet_act_as(%s)", name)
        yield
        # The identity ends with the transaction, but this may be a savepoint in a longer one.
        if not transaction.get_rollback():
            select("SELECT wallet_session_close()")


def middleware(get_response: Handler) -> Handler:
    def handle(request: HttpRequest) -> HttpResponse:
        if not request.user.is_authenticated:
            return get_response(request)
        with acting_as(principal(request.user)):
            return get_response(request)

    return handle
