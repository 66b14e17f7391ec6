//! JWTs of an issuer whose keys were given at its registration.

use serde_json::json;
use wallet_tests::{ADMIN, Cluster, Wallet, assert_contains, wait_until};

use super::signer::{ISSUER, SHARED_KEY, Signer, claims, encode, key_set, now};
use super::{WHOAMI, assert_refused, last_refusal, login, stay_logged_in};
use crate::namespaces::{GET, hosted};

fn register(keys: &str) -> String {
    format!("SELECT wallet_issuer_register('app:', '{ISSUER}', 'shop', '{keys}')")
}

fn trusting(wallet: Wallet, signers: &[&Signer]) -> Wallet {
    let wallet = hosted(wallet);
    wallet.superuser().run(&register(&key_set(signers)));
    wallet
}

#[test]
fn each_algorithm_verifies_and_only_with_its_own_key() {
    let algorithms = ["RS256", "PS256", "ES256", "EdDSA", "HS256"];
    let signers = algorithms.map(|algorithm| Signer::new(algorithm, algorithm));
    let wallet = trusting(Wallet::new(), &signers.each_ref());
    let (app, good) =
        (wallet.login("app"), claims(json!({ "aud": ["other", "shop"], "plan": "gold" })));
    for signer in &signers {
        let token = signer.sign(&good);
        assert_eq!(app.value(&format!("{}; {GET}", login(&token))), "grow", "{}", signer.algorithm);
        assert_eq!(
            app.value(&format!("{}; SELECT wallet_token_claims()->>'plan'", login(&token))),
            "gold"
        );
        app.run(&login(&signer.sign_with(&json!({ "alg": signer.algorithm }), &good)));
        let parts: Vec<&str> = token.split('.').collect();
        assert_refused(
            &app,
            &[parts[0], &encode(claims(json!({ "sub": "bo" })).to_string()), parts[2]].join("."),
        );
        assert_refused(&app, &token[..token.len() - 8]);
        for other in algorithms.into_iter().filter(|&other| other != signer.id) {
            assert_refused(
                &app,
                &signer.sign_with(&json!({ "alg": signer.algorithm, "kid": other }), &good),
            );
        }
    }
    // A true signature by the key, but not with the key's algorithm.
    assert_refused(&app, &signers[0].sign_with(&json!({ "alg": "PS256", "kid": "RS256" }), &good));
    assert_refused(&app, &Signer::new("ES256", "ES256").sign(&good));
    assert_eq!(app.optional("SET request.jwt.claims = '{}'; SELECT wallet_token_claims()"), None);
}

#[test]
fn every_bad_token_gets_the_same_refusal_and_its_reason_goes_on_record() {
    let signer = Signer::new("EdDSA", "one");
    let wallet = trusting(Wallet::new(), &[&signer]);
    let (admin, app) = (wallet.admin(), wallet.login("app"));
    let (with, good) = (|changes| signer.sign(&claims(changes)), claims(json!({})));
    for (token, reason) in [
        (with(json!({ "exp": now() - 1 })), "expired"),
        (with(json!({ "exp": 1 })), "expired"),
        (with(json!({ "exp": null })), "claim exp"),
        (with(json!({ "exp": "never" })), "claim exp"),
        (with(json!({ "nbf": now() + 600 })), "not valid yet"),
        (with(json!({ "nbf": "soon" })), "claim nbf"),
        (with(json!({ "iss": null })), "not registered"),
        (with(json!({ "iss": "https://id.example.org" })), "not registered"),
        (with(json!({ "aud": null })), "not registered"),
        (with(json!({ "aud": ["other"] })), "not registered"),
        (with(json!({ "sub": null })), "claim sub"),
        (with(json!({ "sub": "a\u{0}b" })), "claim sub"),
        (with(json!({ "sub": "x".repeat(300) })), "claim sub"),
        (with(json!({ "padding": "x".repeat(20_000) })), "too long"),
        (format!("{}.{}.", encode(r#"{"alg":"none"}"#), encode(good.to_string())), "unsigned"),
        (signer.sign_with(&json!({ "alg": "EdDSA", "crit": ["b64"] }), &good), "malformed"),
        (String::new(), "malformed"),
        ("é.é.é".to_owned(), "malformed"),
    ] {
        wallet.unchanged_by(|| assert_refused(&app, &token));
        assert_contains(&last_refusal(&admin), reason);
    }
    app.run(&login(&with(json!({ "nbf": now() + 10, "sub": 42 }))));
}

#[test]
fn a_first_login_needs_no_user_row_and_no_subject_is_an_administrator() {
    let signer = Signer::new("HS256", "one");
    let wallet = trusting(Wallet::new(), &[&signer]);
    let app = wallet.login("app");
    let as_admin = login(&signer.sign(&claims(json!({ "sub": ADMIN }))));
    wallet.unchanged_by(|| assert_eq!(app.value(&as_admin), format!("app:{ADMIN}")));
    wallet.refuses(
        &app,
        &format!("{as_admin}; SELECT wallet_acl_create('mine')"),
        "42501",
        "not authorized",
    );
}

#[test]
fn a_login_ends_with_its_token_its_user_or_its_issuer() {
    let signer = Signer::new("HS256", "one");
    let wallet = trusting(Wallet::new(), &[&signer]);
    let (app, superuser) = (wallet.login("app"), wallet.superuser());
    wait_until("a login comes in time", || {
        let token = signer.sign(&claims(json!({ "exp": now() + 2 })));
        app.try_run(&format!("SELECT wallet_token_login('{token}', false)")).is_ok()
    });
    app.run("SELECT pg_sleep(2)");
    app.fails(WHOAMI, "28000", "the token has ended");
    let token = signer.sign(&claims(json!({})));
    for (end, undo) in [
        (
            "SELECT wallet_user_disable('app:ann')",
            "SELECT wallet_user_enable('app:ann')".to_owned(),
        ),
        ("SELECT wallet_issuer_unregister('app:')", register(&key_set(&[&signer]))),
    ] {
        stay_logged_in(&app, &token);
        let child = app.value("SELECT token FROM wallet_token_create()");
        assert!(app.is("SELECT bool_and(expires <= now() + '1 hour') FROM wallet_token_list()"));
        superuser.run(end);
        app.fails(GET, "28000", "");
        assert_refused(&app, &token);
        assert_refused(&app, &child);
        superuser.run(&undo);
    }
}

#[test]
fn a_shared_key_is_sealed_kept_out_of_the_log_and_moved_to_a_new_data_key() {
    let signer = Signer::new("HS256", "one");
    let cluster = Cluster::builder()
        .config("shared_preload_libraries = wallet_ext\nlog_statement = all")
        .start();
    let wallet = trusting(Wallet::on(&cluster), &[&signer]);
    let admin = wallet.admin();
    admin.run("SELECT wallet_key_rotate()");
    assert_eq!(admin.value("SELECT wallet_key_reencrypt()"), "2");
    let token = signer.sign(&claims(json!({})));
    assert_eq!(wallet.login("app").value(&login(&token)), "app:ann");
    assert_eq!(admin.value("SELECT status FROM wallet_verify() WHERE \"check\" ~ 'issuers'"), "ok");
    for text in [wallet.pg_dump(&[]), cluster.log()] {
        assert_contains(&text, ISSUER);
        assert!(!text.contains(&encode(SHARED_KEY)) && !text.contains(&token[token.len() - 20..]));
    }
}

#[test]
fn only_a_superuser_registers_an_issuer_and_only_with_sound_keys() {
    let signer = Signer::new("ES256", "one");
    let wallet = trusting(Wallet::new(), &[&signer]);
    let (superuser, keys) = (wallet.superuser(), key_set(&[&signer]));
    for sql in
        [&register(&keys), "SELECT wallet_issuer_unregister('app:')", "DELETE FROM wallet.issuers"]
    {
        wallet.refuses(&wallet.admin(), sql, "42501", "");
    }
    for (keys, fragment) in [
        ("[]", "not a JWK set"),
        (r#"{"keys": []}"#, "none of them"),
        (r#"{"kty": "oct", "k": "c2hvcnQ"}"#, "32 bytes"),
        (r#"{"kty": "RSA", "n": "AQAB", "e": "AQAB"}"#, "2048"),
        (&keys.replace(r#""kty""#, r#""d":"AQAB","kty""#), "private"),
        (&keys.replace(r#""kty""#, r#""alg":"HS256","kty""#), "does not fit"),
    ] {
        wallet.refuses(&superuser, &register(keys), "22023", fragment);
    }
    wallet.refuses(
        &superuser,
        "SELECT wallet_issuer_register('app:', 'i', 'a', keys_url => 'http://127.0.0.1/')",
        "22023",
        "https",
    );
    wallet.refuses(
        &superuser,
        "SELECT wallet_issuer_register('app:', 'i', 'a')",
        "22023",
        "needs keys",
    );
    wallet.refuses(
        &superuser,
        &register(&keys).replace("app:", "other:"),
        "42710",
        "already has issuer",
    );
    superuser.run(&format!(
        "SELECT wallet_issuer_register('mail:', 'post', 'shop', '{keys}', subject_claim => 'email')"
    ));
    let by_mail = |verified: bool| {
        signer.sign(&claims(json!({ "iss": "post", "email": "a@b", "email_verified": verified })))
    };
    assert_eq!(superuser.value(&login(&by_mail(true))), "mail:a@b");
    assert_refused(&superuser, &by_mail(false));
}

#[test]
fn making_a_token_does_not_make_a_jwts_holder_a_user() {
    let signer = Signer::new("ES256", "one");
    let wallet = trusting(Wallet::new(), &[&signer]);
    let app = wallet.login("app");
    let stranger = login(&signer.sign(&claims(json!({ "sub": "stranger" }))));
    let token = app.value(&format!("{stranger}; SELECT token FROM wallet_token_create()"));
    assert_eq!(app.value(&login(&token)), "app:stranger");
    assert!(wallet.admin().rows("SELECT FROM wallet.users WHERE us_name ~ 'stranger'").is_empty());
    wallet.admin().run("SELECT wallet_user_disable('app:stranger')");
    assert_refused(&app, &token);
}
