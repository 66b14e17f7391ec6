//! The guide's recipes for SQLAlchemy and Alembic, as it prints them, over psycopg 3.

use std::fs;

use wallet_tests::{ADMIN, Wallet, output, repo_path};

use super::{python, recipes};

const WEB: &str = "sqlalchemy_web";

fn site() -> Wallet {
    let wallet = Wallet::new();
    wallet.cluster().ensure_role(WEB);
    wallet.cluster().ensure_role(ADMIN);
    wallet.superuser().run(&format!("GRANT CREATE ON SCHEMA public TO \"{ADMIN}\""));
    wallet.admin().run(&format!(
        "CREATE TABLE tenant (id integer PRIMARY KEY);
         CREATE TABLE note (id serial PRIMARY KEY, tenant integer REFERENCES tenant, body text);
         GRANT ALL ON note, note_id_seq TO {WEB};
         INSERT INTO tenant VALUES (1), (2);
         INSERT INTO note (tenant, body) VALUES (1, 'one'), (2, 'two');
         SELECT wallet_scope_type_create('tenant'), wallet_privilege_create('use');
         SELECT wallet_role_create('member'), wallet_role_add_privilege('member', 'use');
         SELECT wallet_link_scopes('tenant', 'tenant', 'id');
         SELECT wallet_protect_by_scope('note', 'tenant', 'tenant', 'use', 'use');
         SELECT wallet_user_create('user:' || id), wallet_role_assign('user:' || id, 'member', 'tenant', id) FROM tenant;
         SELECT wallet_acl_create('web'), wallet_acl_add('web', 'krb5', '{WEB}'), wallet_global_acl_set('delegate', 'web')"
    ));
    wallet
}

#[test]
fn each_transaction_of_a_session_is_its_users() {
    let wallet = site();
    let program = fs::read_to_string(repo_path("tests/suite/frameworks/notes.py")).unwrap();
    let mut command = python(wallet.cluster(), WEB);
    command.env("PGDATABASE", wallet.name());
    let printed = output(command.arg("-c").arg(recipes("SQLAlchemy").remove(0) + &program));
    let expected = [
        "user:1 ['one', 'by user:1']",
        "user:2 ['two', 'by user:2']",
        "nobody []",
        "smallint True",
        "integer False",
        "bigint False",
        "uuid False",
    ];
    assert_eq!(Vec::from_iter(printed.lines()), expected);
}

const ENVIRONMENT: &str = "
from alembic import context
from sqlalchemy import create_engine
context.configure(connection=create_engine('postgresql+psycopg://').connect())
";

const REVISION: &str = "
from alembic import op
from sqlalchemy import BigInteger
revision, down_revision = 'wider', None
def upgrade():
    op.alter_column('tenant', 'id', type_=BigInteger)
    op.alter_column('note', 'tenant', type_=BigInteger)
    op.execute('UPDATE note SET body = upper(body)')
";

#[test]
fn alembic_widens_a_key_and_reaches_every_row() {
    let wallet = site();
    let project = tempfile::tempdir().unwrap();
    fs::create_dir(project.path().join("versions")).unwrap();
    for (name, text) in [
        ("alembic.ini", "[alembic]\nscript_location = ."),
        ("env.py", &format!("{ENVIRONMENT}{}", recipes("SQLAlchemy")[1])),
        ("versions/wider.py", REVISION),
    ] {
        fs::write(project.path().join(name), text).unwrap();
    }
    let mut command = python(wallet.cluster(), ADMIN);
    command.env("PGDATABASE", wallet.name()).current_dir(project.path());
    output(command.args(["-m", "alembic", "upgrade", "head"]));

    let notes = "SELECT pg_typeof(tenant), body FROM note";
    for (user, expected) in [("user:1", "bigint|ONE"), ("user:2", "bigint|TWO")] {
        let query = format!("SELECT wallet_act_as('{user}'); {notes}");
        assert_eq!(wallet.login(WEB).rows(&query), [expected]);
    }
    assert_eq!(wallet.admin().rows(notes), [""; 0]);
}
