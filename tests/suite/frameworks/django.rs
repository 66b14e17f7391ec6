//! examples/django, from its first migration to the deletion of a tenant.

use std::fs;
use std::process::Command;

use wallet_tests::{Cluster, Conn, Database, PgBouncer, assert_contains, repo_path, transcript};

use super::{python, recipes};

const OWNER: &str = "tracker_owner";
const WEB: &str = "tracker_web";

fn source(name: &str) -> String {
    fs::read_to_string(repo_path("examples/django").join(name)).unwrap()
}

struct Site(Database);

impl Site {
    /// On a cluster of its own, since the example chooses its roles' and databases' names.
    fn new() -> Self {
        let cluster = Cluster::new();
        // The server's user may be unable to read the checkout.
        cluster.write_file("setup_wallet.sql", source("setup_wallet.sql"));
        let setup = cluster.write_file("setup.sql", source("setup.sql"));
        let mut psql = cluster.command("psql");
        psql.args(["--no-psqlrc", "--dbname=postgres", "--file"]).arg(setup);
        transcript(psql, "");
        Self(Database::existing(&cluster, "tracker"))
    }

    fn command(&self, role: &str, args: &[&str]) -> Command {
        let mut command = python(self.0.cluster(), role);
        command.env("DJANGO_SECRET_KEY", "for this test");
        command.arg(repo_path("examples/django/manage.py")).args(args);
        command
    }

    #[track_caller]
    fn manage(&self, args: &[&str]) -> String {
        transcript(self.command(OWNER, args), "")
    }

    #[track_caller]
    fn assert_sound(&self) {
        let faults = "SELECT * FROM wallet_verify() WHERE status <> 'ok'";
        assert_eq!(self.0.login(OWNER).rows(faults), [""; 0]);
    }

    #[track_caller]
    fn as_user(&self, id: u32, sql: &str) -> Vec<String> {
        self.0.login(WEB).rows(&format!("SELECT wallet_act_as('user:{id}'); {sql}"))
    }
}

/// Each scope with its id, and all that hangs on the ids.
fn grants(superuser: &Conn) -> Vec<String> {
    superuser.rows(
        "SELECT format('scope %s %s', sc_id, sc_key) FROM wallet.scopes
         UNION ALL SELECT format('parent %s %s', sp_scope, sp_parent) FROM wallet.scope_parents
         UNION ALL SELECT format('role %s %s %s', ag_user, ag_role, ag_scope) FROM wallet.assignments
         UNION ALL SELECT format('entry %s %s', ae_identifier, ae_scope) FROM wallet.acl_entries ORDER BY 1",
    )
}

#[test]
fn migrate_widens_keys_and_reaches_every_row() {
    let site = Site::new();
    site.manage(&["migrate", "auth"]);
    site.manage(&["migrate", "tracker", "0002"]);
    let (owner, superuser) = (site.0.login(OWNER), site.0.superuser());
    owner.run(
        "SELECT wallet_user_create('user:' || id) FROM generate_series(1, 3) id;
         INSERT INTO auth_user (id, username, password, is_superuser, first_name, last_name, email, is_staff, is_active, date_joined)
         SELECT id, id, '!', false, '', '', '', false, true, now() FROM generate_series(1, 3) id;
         INSERT INTO tracker_tenant (name) VALUES ('Acme'), ('Globex');
         INSERT INTO tracker_project (code, tenant_id) VALUES ('shop', 1), ('laser', 2);
         INSERT INTO tracker_membership (tenant_id, user_id, role) VALUES (1, 1, 'manager'), (2, 2, 'viewer');
         INSERT INTO tracker_task (project_id, title) VALUES ('shop', '[done] Open'), ('shop', 'Sell'), ('laser', '[done] Aim');
         SELECT wallet_role_assign('user:3', 'viewer', 'project', 'laser');
         SELECT wallet_acl_create('acme'), wallet_acl_add('acme', 'role', 'manager@tenant:1');
         SELECT wallet_object_create('file', 'key', 'acme'), wallet_object_store('file', 'key', 'secret')",
    );
    // Without its global role, the owner has nothing but the migration to show it the rows.
    owner.run("SELECT wallet_role_unassign(wallet_whoami(), 'manager')");
    let before = grants(&superuser);
    assert_eq!(owner.value("SELECT count(*) FROM tracker_task"), "0");

    let printed = site.manage(&["migrate"]);
    assert_contains(&printed, "tracker.0004_task_done... OK");
    site.manage(&["makemigrations", "--check", "--dry-run"]);
    assert_eq!(grants(&superuser), before);
    site.assert_sound();
    assert_eq!(owner.value("SELECT count(*) FROM tracker_task"), "0");
    let tasks = "SELECT title, done FROM tracker_task ORDER BY 1";
    assert_eq!(site.as_user(1, tasks), ["Open|t", "Sell|f"]);
    assert_eq!([site.as_user(2, tasks), site.as_user(3, tasks)], [["Aim|t"]; 2]);
    assert_eq!(site.as_user(1, "SELECT wallet_object_get_text('file', 'key')"), ["secret"]);

    // Only the wider columns can hold these keys.
    site.0.login(WEB).run(
        "SELECT wallet_act_as('staff');
         INSERT INTO tracker_tenant (id, name) VALUES (5000000000, 'Initech');
         INSERT INTO tracker_project (code, tenant_id) VALUES (repeat('p', 150), 5000000000);
         INSERT INTO tracker_task (project_id, title, done) VALUES (repeat('p', 150), 'Print', false);
         UPDATE tracker_membership SET tenant_id = 5000000000 WHERE user_id = 2",
    );
    assert_eq!(site.as_user(2, tasks), ["Print|f"]);
    site.assert_sound();
}

#[test]
fn its_own_tests_pass() {
    let count = source("tracker/tests.py").matches("def test_").count();
    let printed = Site::new().manage(&["test", "tracker", "--no-input"]);
    assert_contains(&printed, &format!("Ran {count} tests"));
}

#[test]
fn tenants_are_loaded_served_through_a_pooler_and_deleted() {
    let site = Site::new();
    site.manage(&["migrate"]);
    assert_contains(&site.manage(&["loaddata", "demo"]), "Installed 14 object(s)");
    site.assert_sound();
    site.0.login(OWNER).run(
        "SELECT wallet_acl_create('shop'), wallet_acl_add('shop', 'role', 'viewer@project:shop')",
    );

    let bouncer = PgBouncer::new(&site.0, WEB, "transaction");
    let visit = format!("import runpy; runpy.run_path({:?})", repo_path(VISITORS));
    let mut command = site.command(WEB, &["shell", "--no-imports", "--command", &visit]);
    for setting in bouncer.conninfo().split(' ') {
        let (name, value) = setting.split_once('=').unwrap();
        command.env(format!("PG{}", name.replace("dbname", "database").to_uppercase()), value);
    }
    let printed = transcript(command, "");
    let seen: Vec<_> = printed.lines().filter_map(|line| line.strip_prefix("> ")).collect();
    let expected = [
        "mia saw {('Order paper', 'Renew the certificate')}",
        "vic saw {('Order paper', 'Renew the certificate')}",
        "gus saw {('Align the mirrors',)}",
        "between requests {('tracker_web', 0)}",
        "server connections 1",
        "deleting Acme {'vic': 403, 'gus': 404, 'mia': 204}",
        "afterwards [(), (), ('Align the mirrors',)]",
    ];
    assert_eq!(seen, expected, "{printed}");

    let left = site.0.superuser().rows(
        "SELECT name FROM tracker_tenant UNION ALL SELECT code FROM tracker_project
         UNION ALL SELECT title FROM tracker_task UNION ALL SELECT 'member ' || user_id FROM tracker_membership
         UNION ALL SELECT 'scope ' || sc_key FROM wallet.scopes WHERE sc_link IS NOT NULL
         UNION ALL SELECT 'role of ' || us_name FROM wallet.assignments JOIN wallet.users ON us_id = ag_user WHERE ag_link IS NOT NULL
         UNION ALL SELECT ae_identifier FROM wallet.acl_entries WHERE ae_scheme = 'role' ORDER BY 1",
    );
    let globex = "Align the mirrors, Globex, laser, member 3, role of user:3, scope 2, scope laser";
    assert_eq!(left.join(", "), globex);
    site.assert_sound();
}

const VISITORS: &str = "tests/suite/frameworks/visitors.py";

#[test]
fn the_guide_quotes_the_example() {
    let code = source("tracker/wallet.py") + &source("tracker/signals.py");
    let recipes = recipes("Django");
    assert_eq!(recipes.len(), 2);
    recipes.iter().for_each(|recipe| assert_contains(&code, recipe));
}
