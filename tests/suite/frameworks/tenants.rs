//! examples/tenants/service.py: two processes, behind PgBouncer, that share only the user's token.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use serde_json::{Value, json};
use wallet_tests::{PgBouncer, Wallet, repo_path};

use super::python;

/// The processes take the requests in turn.
struct Service([Child; 2]);

impl Service {
    fn ask(&mut self, request: Value) -> Value {
        self.0.swap(0, 1);
        writeln!(self.0[0].stdin.as_mut().unwrap(), "{request}").unwrap();
        let mut reply = String::new();
        BufReader::new(self.0[0].stdout.as_mut().unwrap()).read_line(&mut reply).unwrap();
        serde_json::from_str(&reply).unwrap()
    }

    #[track_caller]
    fn done(&mut self, request: Value) -> Value {
        let reply = self.ask(request.clone());
        assert!(!reply.is_object(), "{request}: {reply}");
        reply
    }

    #[track_caller]
    fn refuses(&mut self, request: Value, sqlstate: &str) {
        assert_eq!(self.ask(request), json!({ "refused": sqlstate }));
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        for process in &mut self.0 {
            let _ = process.wait();
        }
    }
}

#[test]
fn a_service_runs_its_tenants_from_sign_up_to_deletion() {
    let wallet = Wallet::new();
    let (admin, pooler) = (wallet.admin(), PgBouncer::new(&wallet, "web", "transaction"));
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    admin.run(include_str!("../../../examples/tenants/service.sql"));
    let mut service = Service([(); 2].map(|()| {
        let mut command = python(wallet.cluster(), "web");
        command.arg(repo_path("examples/tenants/service.py")).arg(pooler.conninfo());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap()
    }));

    let [ann, eve] = ["ann", "eve"].map(|name| service.done(json!(["sign up", name, "first"])));
    service.refuses(json!(["sign up", "ann", "again"]), "42710");
    let acme = service.done(json!(["create tenant", ann, "Acme"]));
    let evil = service.done(json!(["create tenant", eve, "Evil"]));
    let [rocket, _] =
        ["rocket", "anvil"].map(|name| service.done(json!(["create project", ann, acme, name])));
    for _ in 0..150 {
        assert_eq!(service.done(json!(["list projects", ann])), json!(["anvil", "rocket"]));
    }
    service.refuses(json!(["invite", eve, acme, "eve"]), "42501");
    let invitation = service.done(json!(["invite", ann, acme, "bob"]));
    let bob = service.done(json!(["set password", invitation, "his own"]));
    service.refuses(json!(["list projects", invitation]), "28000");

    let team = service.done(json!(["create team", ann, acme, "pilots"]));
    service.done(json!(["add to team", ann, acme, team, "bob"]));
    for (until, seen) in [
        ("2999-01-01", json!(["rocket"])),
        ("2001-01-01", Value::Null),
        ("2999-01-01", json!(["rocket"])),
    ] {
        service.done(json!(["share", ann, acme, rocket, team, until]));
        assert_eq!(service.done(json!(["list projects", bob])), seen);
    }
    service.refuses(json!(["add to team", eve, evil, team, "eve"]), "23503");
    assert_eq!(service.done(json!(["list projects", eve])), Value::Null);

    service.refuses(json!(["set password", bob, "stolen"]), "28000");
    let link = service.done(json!(["forgot password", "bob"]));
    service.done(json!(["set password", link, "newer"]));
    service.refuses(json!(["list projects", bob]), "28000");
    service.refuses(json!(["log in", "bob", "his own"]), "28000");
    let bob = service.done(json!(["log in", "bob", "newer"]));
    assert_eq!(service.done(json!(["delete tenant", bob, acme])), Value::Null);
    service.done(json!(["disable", "bob"]));
    service.refuses(json!(["list projects", bob]), "28000");
    service.refuses(json!(["log in", "bob", "newer"]), "28000");

    assert_eq!(service.done(json!(["delete tenant", ann, acme])), acme);
    let left = "SELECT (SELECT count(*) FROM wallet.assignments), (SELECT count(*) FROM wallet.groups), (SELECT count(*) FROM wallet.waiting_rows)";
    assert_eq!(admin.rows(left), ["1|0|0"]);
    assert_eq!(admin.rows("SELECT * FROM wallet_verify() WHERE status <> 'ok'"), [""; 0]);
    assert!(
        !admin.is("SELECT wallet_acl_check('web', 'ADMIN') OR EXISTS (TABLE wallet.global_acls)")
    );
}
