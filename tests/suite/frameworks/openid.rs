//! A real OpenID provider's token, sent as PostgREST sends it.

use serde_json::json;
use wallet_tests::{Conn, Daemon, Wallet, free_port, output, repo_path, self_signed};

use super::python;
use crate::namespaces::{GET, hosted};

/// The statements of one PostgREST request. It binds its settings, and reads in a read-only transaction.
fn request(conn: &Conn, token: Option<&str>, query: &str) -> Vec<String> {
    let headers =
        token.map_or(json!({}), |token| json!({ "authorization": format!("Bearer {token}") }));
    conn.run("BEGIN ISOLATION LEVEL READ COMMITTED READ ONLY");
    conn.query(
        "SELECT set_config('search_path', $1, true), set_config('role', $2, true),
                set_config('request.jwt.claims', $3, true), set_config('request.headers', $4, true)",
        &[&r#""public""#, &"web_user", &r#"{"sub": "ann"}"#, &headers.to_string()],
    );
    conn.query(r#"SELECT "public"."pre_request"()"#, &[]);
    let rows = conn
        .query(&format!("WITH pgrst_source AS ({query}) SELECT t::text FROM pgrst_source t"), &[]);
    conn.run("COMMIT");
    rows.iter().map(|row| row.get(0)).collect()
}

#[test]
fn its_token_gets_a_secret_on_the_primary_and_reads_rows_on_a_standby() {
    let wallet = hosted(Wallet::private());
    let (cluster, port, (key, certificate)) =
        (wallet.cluster(), free_port(), self_signed("127.0.0.1").unwrap());
    let certificate = cluster.write_file("provider.pem", certificate.to_pem().unwrap());
    let key = cluster.write_file("provider.key", key.private_key_to_pem_pkcs8().unwrap());
    let script = |action: &str| {
        let mut command = python(cluster, "nobody");
        command
            .arg(repo_path("tests/suite/frameworks/openid.py"))
            .args([action, &port.to_string()])
            .arg(&certificate);
        command
    };
    let mut serve = script("serve");
    serve.arg(key);
    let _provider = Daemon::on_port(serve, port);
    let [ann, bo] = ["ann", "bo"].map(|subject| output(script("sign-in").arg(subject)));
    let [ann, bo] = [&ann, &bo].map(|printed| printed.split_whitespace().collect::<Vec<_>>());

    let guide = include_str!("../../../docs/guides/tokens.md");
    let pre_request =
        guide.lines().find(|line| line.starts_with("CREATE FUNCTION pre_request")).unwrap();
    wallet.superuser().run(&format!(
        "ALTER DATABASE {} SET wallet.jwks_ca_file = '{}'; SELECT wallet_issuer_register('app:', '{}', 'shop', keys_url => '{}');
         CREATE ROLE web_user; CREATE ROLE authenticator LOGIN NOINHERIT IN ROLE web_user; {pre_request}
         CREATE TABLE note AS SELECT unnest('{{ann,bo,cy}}'::text[]) AS who; GRANT SELECT ON note TO web_user;
         SELECT wallet_protect_by_user('note', 'who', prefix => 'app:')",
        wallet.name(), certificate.display(), ann[0], ann[1],
    ));
    assert_eq!(request(&wallet.login("authenticator"), Some(ann[2]), GET), ["(grow)"]);
    let standby = cluster.standby();
    for database in [&*wallet, &wallet.on_standby(&standby)] {
        let conn = database.login("authenticator");
        assert_eq!(request(&conn, Some(ann[2]), "TABLE note"), ["(ann)"]);
        assert_eq!(request(&conn, None, "TABLE note"), [""; 0]);
        assert_eq!(request(&conn, Some(bo[2]), "TABLE note"), ["(bo)"]);
        conn.fails(
            &format!("SELECT wallet_token_login('{}A')", ann[2]),
            "28000",
            "authentication failed",
        );
    }
}
