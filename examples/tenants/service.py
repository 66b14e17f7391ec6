"""The web tier for service.sql. Each line of input is a request, and each line of output a reply.

A request is a JSON list: an action, and its arguments. It keeps nothing between requests, so any
number of these can serve one user. Usage: service.py CONNINFO
"""

import json
import sys
from typing import Any, Callable

import psycopg

Connection = psycopg.Connection[tuple[Any, ...]]

# What a user who has a token may ask. The database decides which rows each one reaches.
STATEMENTS = {
    "create tenant": "INSERT INTO tenant (name) VALUES (%s) RETURNING id",
    "delete tenant": "DELETE FROM tenant WHERE id = %s RETURNING id",
    "create project": "INSERT INTO project (tenant, name) VALUES (%s, %s) RETURNING id",
    "create team": "INSERT INTO team (tenant, name) VALUES (%s, %s) RETURNING id",
    "add to team": "INSERT INTO teammate VALUES (%s, %s, %s) RETURNING email",
    "share": "INSERT INTO share VALUES (%s, %s, %s, %s) ON CONFLICT (project, team)"
    " DO UPDATE SET until = excluded.until RETURNING team",
    "list projects": "SELECT array_agg(name ORDER BY name) FROM project",
}


def ask(db: Connection, sql: str, *values: Any) -> Any:
    row = db.execute(sql, values).fetchone()
    return row[0] if row else None


def sign_up(db: Connection, email: str, password: str) -> Any:
    ask(db, "SELECT wallet_user_create(%s, %s)", "app:" + email, password)
    return log_in(db, email, password)


def log_in(db: Connection, email: str, password: str) -> Any:
    ask(db, "SELECT wallet_login(%s, %s)", "app:" + email, password)
    return ask(db, "SELECT token FROM wallet_token_create(comment => 'browser')")


def mail_link(db: Connection, email: str) -> Any:
    """Returns the token that a real service would send to that address, and show to nobody."""
    sql = "SELECT token FROM wallet_token_create(%s, now() + '1 day', 'mailed')"
    token = ask(db, sql, "app:" + email)
    db.execute("INSERT INTO mailed VALUES (sha256(%s))", [token.encode()])
    return token


def invite(db: Connection, token: str, tenant: int, email: str) -> Any:
    ask(db, "SELECT wallet_token_login(%s)", token)
    db.execute("INSERT INTO member VALUES (%s, %s, 'guest')", [tenant, email])
    ask(db, "SELECT wallet_session_close()")
    return mail_link(db, email)


def set_password(db: Connection, token: str, password: str) -> Any:
    """It revokes all of the user's tokens, this one too."""
    if not ask(db, "DELETE FROM mailed WHERE digest = sha256(%s) RETURNING true", token.encode()):
        raise psycopg.errors.InvalidAuthorizationSpecification()
    username = ask(db, "SELECT wallet_token_login(%s)", token)
    ask(db, "SELECT wallet_session_close()")
    ask(db, "SELECT wallet_user_set_password(%s, %s)", username, password)
    return log_in(db, username.removeprefix("app:"), password)


def disable(db: Connection, email: str) -> None:
    """For the service's own staff, behind their own login."""
    ask(db, "SELECT wallet_user_disable(%s)", "app:" + email)


ACTIONS: dict[str, Callable[..., Any]] = {
    "sign up": sign_up,
    "log in": log_in,
    "invite": invite,
    "forgot password": mail_link,
    "set password": set_password,
    "disable": disable,
}


def serve(db: Connection, action: str, *arguments: Any) -> Any:
    with db.transaction():
        if action in ACTIONS:
            return ACTIONS[action](db, *arguments)
        ask(db, "SELECT wallet_token_login(%s)", arguments[0])
        return ask(db, STATEMENTS[action], *arguments[1:])


def main() -> None:
    # PgBouncer before 1.21 loses prepared statements between transactions.
    with psycopg.connect(sys.argv[1], autocommit=True, prepare_threshold=None) as db:
        for line in sys.stdin:
            try:
                reply = serve(db, *json.loads(line))
            except psycopg.Error as error:
                reply = {"refused": error.sqlstate}
            print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
