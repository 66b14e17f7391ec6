from django.contrib.auth.models import User
from django.db import ProgrammingError
from django.test import Client, TestCase, TransactionTestCase

from .models import Membership, Project, Task, Tenant
from .wallet import acting_as, principal, select

ACME = ["Order paper", "Renew the certificate"]
GLOBEX = ["Align the mirrors"]


def browser(username: str) -> Client:
    client = Client()
    client.force_login(User.objects.get(username=username))
    return client


def tasks_of(username: str) -> list[str]:
    return list(browser(username).get("/tasks/").json()["tasks"])


def scopes() -> list[str]:
    return sorted(select("SELECT wallet_my_scopes('read', 'project')"))


class AccessTests(TestCase):
    fixtures = ["demo"]

    def test_each_tenant_sees_its_own_tasks(self) -> None:
        self.assertEqual([tasks_of(name) for name in ["mia", "vic", "gus"]], [ACME, ACME, GLOBEX])
        self.assertEqual(Task.objects.count(), 3)

    def test_only_a_manager_of_the_tenant_adds_a_task(self) -> None:
        for username, status in [("vic", 403), ("gus", 404), ("mia", 201)]:
            response = browser(username).post("/projects/shop/tasks/", {"title": username})
            self.assertEqual(response.status_code, status)
        self.assertCountEqual(tasks_of("vic"), [*ACME, "mia"])

    def test_the_database_refuses_what_a_view_forgets_to(self) -> None:
        gus = User.objects.get(username="gus")
        with self.assertRaisesMessage(ProgrammingError, "row-level security"):
            with acting_as(principal(gus)):
                Membership.objects.create(tenant_id=1, user=gus, role="manager")
        self.assertEqual(tasks_of("gus"), GLOBEX)

    def test_access_follows_membership(self) -> None:
        Membership.objects.filter(user__username="vic").update(tenant=2)
        self.assertEqual(tasks_of("vic"), GLOBEX)
        Membership.objects.filter(user__username="vic").delete()
        self.assertEqual(tasks_of("vic"), [])

    def test_a_manager_deletes_their_tenant(self) -> None:
        for username, status in [("vic", 403), ("gus", 404), ("mia", 204)]:
            self.assertEqual(browser(username).delete("/tenants/1/").status_code, status)
        self.assertEqual([tenant.name for tenant in Tenant.objects.all()], ["Globex"])
        self.assertEqual(scopes(), ["laser"])


class CommittedTests(TransactionTestCase):
    """Each test commits, and then Django truncates the tables and loads the fixture again."""

    fixtures = ["demo"]

    def setUp(self) -> None:
        self.assertEqual(scopes(), ["laser", "shop", "till"])
        self.assertEqual(tasks_of("vic"), ACME)

    def test_a_manager_starts_a_project(self) -> None:
        with acting_as(principal(User.objects.get(username="mia"))):
            Project.objects.create(code="kiosk", tenant_id=1).task_set.create(title="Paint it")
        self.assertIn("Paint it", tasks_of("vic"))
        self.assertEqual(tasks_of("gus"), GLOBEX)

    def test_a_new_tenant_is_apart_from_the_others(self) -> None:
        tenant = Tenant.objects.create(name="Initech")
        tenant.membership_set.create(user=User.objects.create_user("ida"), role="viewer")
        tenant.project_set.create(code="printer").task_set.create(title="Clear the jam")
        self.assertEqual([tasks_of("ida"), tasks_of("mia")], [["Clear the jam"], ACME])

    def test_a_deleted_user_keeps_nothing(self) -> None:
        vic = User.objects.get(username="vic")
        name = principal(vic)
        vic.delete()
        with acting_as(name):
            self.assertFalse(Task.objects.exists())
