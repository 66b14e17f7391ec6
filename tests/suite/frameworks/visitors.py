"""Run in the example's shell: three users at once, each with a connection to the pooler."""

from concurrent.futures import ThreadPoolExecutor

from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from tracker.models import Task
from tracker.wallet import select

browsers = {}
for user in User.objects.order_by("pk"):
    browsers[user.username] = Client(SERVER_NAME="localhost", raise_request_exception=False)
    browsers[user.username].force_login(user)
between, backends = set(), set()


def tasks(browser):
    return tuple(browser.get("/tasks/").json()["tasks"])


def visit(browser):
    seen = set()
    for turn in range(12):
        seen.add(tasks(browser))
        if turn % 4 == 0:
            # Refused for two of them. For the manager, the database fails on so long a title.
            response = browser.post("/projects/shop/tasks/", {"title": "x" * 300})
            assert response.status_code in (403, 404, 500), response
        between.add((select("SELECT wallet_whoami()"), Task.objects.count()))
        backends.add(select("SELECT pg_backend_pid()"))
    connection.close()
    return seen


with ThreadPoolExecutor(len(browsers)) as pool:
    for name, seen in list(zip(browsers, pool.map(visit, browsers.values()))):
        print(">", name, "saw", seen)
print("> between requests", between)
print("> server connections", len(backends))

order = ["vic", "gus", "mia"]
print("> deleting Acme", {name: browsers[name].delete("/tenants/1/").status_code for name in order})
print("> afterwards", [tasks(browser) for browser in browsers.values()])
