//! A key or a version does the same whichever type it is bound as.

use postgres::types::Type;
use wallet_tests::{ALICE, Conn, Wallet, literal};

use super::signature::{Parameter, Signature, combinations};

/// For a function's first key and for its second.
const KEYS: [[(&str, &str); 4]; 2] = [
    [
        ("smallint", "7"),
        ("bigint", "-9223372036854775808"),
        ("uuid", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"),
        ("varchar", "seven"),
    ],
    [
        ("integer", "80000"),
        ("bigint", "9223372036854775807"),
        ("uuid", "b1ffcd00-0d1c-4f09-8c7e-7cc0ce491b22"),
        ("varchar", "eight"),
    ],
];

/// A scope for each key. Both users are readers in those of the first keys.
fn site() -> Wallet {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run(
        "SELECT wallet_scope_type_create('org'), wallet_scope_type_create('team'), wallet_privilege_create('read');
         SELECT wallet_user_create('alice', 'correct horse'), wallet_user_create(wallet_whoami());
         SELECT wallet_role_create('reader'), wallet_role_create('other'), wallet_group_create('team');
         SELECT wallet_role_add_privilege('reader', p) FROM unnest('{read,connect}'::text[]) p",
    );
    for ((_, first), (_, second)) in KEYS[0].into_iter().zip(KEYS[1]) {
        admin.run(&format!(
            "SELECT wallet_scope_create('org', '{first}'), wallet_scope_create('org', '{second}');
             SELECT wallet_role_assign(us_name, 'reader', 'org', '{first}') FROM wallet.users;
             SELECT wallet_role_assign_group('team', 'reader', 'org', '{first}')"
        ));
    }
    admin.run("SELECT wallet_user_create('bea'), wallet_role_assign('bea', 'reader', 'org', '7')");
    admin.run("SELECT wallet_role_assign_everyone('other', 'org', '7')");
    wallet
}

fn sample(function: &Signature, parameter: &Parameter) -> &'static str {
    match &*parameter.name {
        "type" if function.name == "wallet_scope_create" => "team",
        "username" => "alice",
        "role" if function.name.ends_with("everyone") => "other",
        "role" => "reader",
        "group" => "team",
        "expires" => "2999-01-01",
        "included" => "other",
        "privilege" => "read",
        "name" => "alias",
        name if name.ends_with("type") => "org",
        _ if parameter.declared == Type::BOOL => "true",
        name => panic!("add a sample for {name}"),
    }
}

/// What a prepared call returns and records, or else its error. It is rolled back.
fn outcome(conn: &Conn, call: &str, arguments: &[(&str, &str)]) -> Vec<String> {
    let types: Vec<_> = arguments.iter().map(|argument| argument.0).collect();
    let values: Vec<_> = arguments.iter().map(|argument| literal(argument.1)).collect();
    conn.run(&format!("DEALLOCATE ALL; PREPARE call ({}) AS {call}", types.join(", ")));
    let execute = format!("ROLLBACK; BEGIN; EXECUTE call ({})", values.join(", "));
    let outcome = match conn.try_run(&execute) {
        Err(error) => vec![error.message().to_owned()],
        Ok(()) => {
            // A new scope has another id each time.
            let recorded = "SELECT ad_subject, ad_action, ad_old, ad_new - 'sc_id' - 'sp_scope'
                            FROM wallet.admin_history WHERE ad_on >= now() ORDER BY 1, 2, 3, 4";
            [conn.rows(&execute), conn.rows(recorded)].concat()
        }
    };
    conn.run("ROLLBACK");
    outcome
}

#[test]
fn a_typed_key_does_what_its_text_does_under_any_search_path() {
    let wallet = site();
    let admin = wallet.admin();
    // A session's answer is random, so it has a test of its own.
    let mut functions = Signature::all(&admin, "probin IS NOT NULL AND proname !~ 'session'");
    functions.retain(|function| function.parameters.iter().any(Parameter::is_key));
    assert!(functions.len() >= 12);
    admin.run("SET search_path = ''");
    for function in functions {
        let mut keys = KEYS.iter();
        let choices = function.parameters.iter().map(|parameter| match parameter.is_key() {
            true => keys.next().expect("at most two keys").to_vec(),
            false => vec![(parameter.declared.name(), sample(&function, parameter))],
        });
        let call = function.call(&Vec::from_iter(0..function.parameters.len()), false);
        let mut outcomes = Vec::new();
        for typed in combinations(choices) {
            let declared = function.parameters.iter().map(|parameter| parameter.declared.name());
            let plain: Vec<_> = declared.zip(typed.iter().map(|argument| argument.1)).collect();
            outcomes.push(outcome(&admin, &call, &typed));
            assert_eq!(outcomes.last(), Some(&outcome(&admin, &call, &plain)), "{call} {typed:?}");
        }
        outcomes.dedup();
        assert!(outcomes.len() > 1 || outcomes == [["t"]], "{call} shows no key: {outcomes:?}");
    }
}

#[test]
fn a_session_takes_typed_keys() {
    let wallet = site();
    let (number, uuid) = (KEYS[0][0].1, KEYS[0][2].1);
    let pool = wallet.login("pool");
    for (keys, expected) in [
        (format!("{number}::bigint"), [number, number]),
        (format!("{number}, 'org', '{uuid}'::uuid"), [number, uuid]),
        (format!("'{uuid}', 'org', {number}::smallint"), [uuid, number]),
    ] {
        let context = pool.rows(&format!(
            "SELECT wallet_session_open(session_id, 0, 'correct horse')
             FROM wallet_session_create('alice', 'password', 'org', {keys});
             SELECT unnest(ARRAY[login_key, session_key]) FROM wallet_session_context()"
        ));
        assert_eq!(context, expected);
    }
}

#[test]
fn a_version_may_be_a_bigint() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('file', 'db')");
    let store = |data: &str, over: &str| {
        format!("SELECT wallet_object_store('file', 'db', {data}, {over}::bigint)")
    };
    let get = |version: &str| format!("SELECT wallet_object_get('file', 'db', {version}::bigint)");
    let get_text = |version: &str| get(version).replace("_get", "_get_text");

    assert_eq!(admin.value(&store(r"'\x01'", "0")), "1");
    assert_eq!(admin.value(&store(r"'\x02'::bytea", "1")), "2");
    assert_eq!(admin.value(&store("'three'", "NULL")), "3");
    assert_eq!(admin.value(&get_text("1")), r"\x01");
    assert_eq!(admin.bytes(&get("2")), [2]);
    assert_eq!(admin.bytes(&get("NULL")), b"three");
    wallet.refuses(&admin, &store("'stale'", "2"), "55000", "version");
    wallet.refuses(&admin, &get("2147483647"), "42704", "cannot find version 2147483647");
    wallet.refuses(&wallet.login(ALICE), &get("1"), "42501", "not authorized");

    // The first would be 3 if it were cut to 32 bits.
    for version in ["4294967299", "2147483648", "-2147483649"] {
        let message = format!("version {version} is out of range");
        let stores = [store("'x'", version), store("'x'::bytea", version)];
        for sql in stores.into_iter().chain([get(version), get_text(version)]) {
            wallet.refuses(&admin, &sql, "22023", &message);
        }
    }
}

#[test]
fn an_overload_is_no_way_round_a_revoked_function() {
    let wallet = site();
    wallet.superuser().run(
        "REVOKE EXECUTE ON FUNCTION wallet_object_get(text, text, integer),
             wallet_scope_delete(text, text) FROM PUBLIC",
    );
    for call in ["wallet_object_get('file', 'db', 1::bigint)", "wallet_scope_delete('org', 7)"] {
        wallet.refuses(&wallet.admin(), &format!("SELECT {call}"), "42501", "permission denied");
    }
}
