//! An issuer whose keys are fetched, and who rotates them, fails or stalls.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::{Arc, Mutex};

use serde_json::json;
use wallet_tests::{Conn, StandIn, Wallet, assert_contains, self_signed_tls, wait_until};

use super::signer::{ISSUER, Signer, claims, key_set};
use super::{assert_refused, last_refusal, login};
use crate::namespaces::hosted;

struct Site {
    wallet: Wallet,
    server: StandIn,
    /// The status and the body. With none, it stalls.
    reply: Arc<Mutex<Option<(u16, String)>>>,
}

impl Site {
    fn new(settings: &[&str]) -> Self {
        let (wallet, (tls, certificate)) = (hosted(Wallet::new()), self_signed_tls("127.0.0.1"));
        let reply = Arc::<Mutex<Option<(u16, String)>>>::default();
        let shared = reply.clone();
        let server = StandIn::new(move |stream| {
            let mut stream = BufReader::new(tls.accept(stream).map_err(|_| io::ErrorKind::Other)?);
            while !matches!(stream.by_ref().lines().next().transpose()?.as_deref(), None | Some(""))
            {
            }
            let Some((status, body)) = shared.lock().unwrap().clone() else {
                return io::copy(&mut stream, &mut io::sink()).map(drop);
            };
            write!(
                stream.get_mut(),
                "HTTP/1.1 {status} X\r\nContent-Length: {}\r\n\r\n{body}",
                body.len()
            )
        });
        let authority = wallet.cluster().write_file(format!("{}.pem", wallet.name()), certificate);
        let site = Self { wallet, server, reply };
        site.set(&format!("jwks_ca_file = '{}'", authority.display()));
        settings.iter().for_each(|setting| site.set(setting));
        let url = format!("https://127.0.0.1:{}/keys", site.server.port());
        site.wallet.superuser().run(&format!(
            "SELECT wallet_issuer_register('app:', '{ISSUER}', 'shop', keys_url => '{url}')"
        ));
        site
    }

    fn set(&self, setting: &str) {
        self.wallet
            .superuser()
            .run(&format!("ALTER DATABASE {} SET wallet.{setting}", self.wallet.name()));
    }

    fn publish(&self, signers: &[&Signer]) {
        *self.reply.lock().unwrap() = Some((200, key_set(signers)));
    }

    fn app(&self) -> Conn {
        self.wallet.login("app")
    }
}

fn token(signer: &Signer) -> String {
    signer.sign(&claims(json!({})))
}

#[test]
fn a_new_key_is_fetched_at_once_and_unknown_ones_at_a_bounded_rate() {
    let site = Site::new(&["jwks_retry = '1h'"]);
    let [old, new, forged] = ["old", "new", "forged"].map(|id| Signer::new("EdDSA", id));
    site.publish(&[&old]);
    (0..3).for_each(|_| site.app().run(&login(&token(&old))));
    assert_eq!(site.server.connections(), 1);
    site.publish(&[&new]);
    site.app().run(&login(&token(&new)));
    (0..5).for_each(|_| assert_refused(&site.app(), &token(&forged)));
    assert_refused(&site.app(), &token(&old));
    assert_eq!(site.server.connections(), 2);
}

#[test]
fn a_withdrawn_key_stops_working_on_a_connection_that_has_used_it() {
    let site = Site::new(&["jwks_refresh = '300ms'"]);
    let [old, new] = ["old", "new"].map(|id| Signer::new("EdDSA", id));
    site.publish(&[&old]);
    let (app, login) = (site.app(), login(&token(&old)));
    app.run(&login);
    site.publish(&[&new]);
    wait_until("the old key is refused", || app.try_run(&login).is_err());
}

#[test]
fn a_failing_issuer_fails_closed_once_its_cached_keys_have_had_their_grace() {
    let site = Site::new(&["jwks_refresh = 1", "jwks_retry = 1", "remote_timeout = '2s'"]);
    let (signer, admin) = (Signer::new("EdDSA", "one"), site.wallet.admin());
    site.publish(&[&signer]);
    site.app().run(&login(&token(&signer)));
    for (reply, reason) in [
        (Some((500, key_set(&[&signer]))), "HTTP 500"),
        (Some((302, String::new())), "HTTP 302"),
        (Some((200, "<html>".to_owned())), "not a JWK set"),
        (Some((200, "x".repeat(2 << 20))), "too long"),
        (Some((200, r#"{"keys": ["error"]}"#.to_owned())), "no usable key"),
        (None, "timed out"),
    ] {
        *site.reply.lock().unwrap() = reply;
        site.set("jwks_grace = '1h'");
        site.app().run(&login(&token(&signer)));
        site.set("jwks_grace = 0");
        assert_refused(&site.app(), &token(&signer));
        assert_contains(&last_refusal(&admin), reason);
    }
    assert_eq!(
        admin.value("SELECT status FROM wallet_doctor() WHERE \"check\" = 'issuers'"),
        "error"
    );
}

#[test]
fn neither_a_published_secret_nor_an_untrusted_server_proves_anyone() {
    let site = Site::new(&[]);
    let (shared, public) = (Signer::new("HS256", "shared"), Signer::new("EdDSA", "public"));
    site.publish(&[&shared, &public]);
    assert_refused(&site.app(), &token(&shared));
    site.app().run(&login(&token(&public)));
    site.set("jwks_ca_file = ''");
    assert_refused(&site.app(), &token(&public));
    assert_contains(&last_refusal(&site.wallet.admin()), "certificate");
}
