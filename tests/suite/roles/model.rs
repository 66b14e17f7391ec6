//! Seeded random changes, after which the functions must agree with a naive model in plain SQL.

use wallet_tests::{Conn, Wallet};

const USERS: [&str; 3] = ["amy", "ben", "cal"];
const TYPES: [&str; 3] = ["org", "dept", "project"];

/// It reads only the tables, and spells out every path.
const MODEL: &str = "
    CREATE VIEW places AS SELECT sc_id AS id, sc_type AS kind, sy_name AS type, sc_key AS key
        FROM wallet.scopes JOIN wallet.scope_types ON sy_id = sc_type;
    CREATE RECURSIVE VIEW paths (low, high, kind, passed) AS
        SELECT id, id, kind, '{}'::integer[] FROM places
        UNION SELECT low, id, places.kind, passed || paths.kind FROM paths, places
        WHERE id = 1 AND high <> 1 OR (high, id) IN (SELECT sp_scope, sp_parent FROM wallet.scope_parents);
    CREATE VIEW nearest AS SELECT low, high, kind FROM paths WHERE kind <> ALL (passed);
    CREATE RECURSIVE VIEW joined (grp, member) AS
        TABLE wallet.group_members UNION SELECT gg_group, member FROM joined JOIN wallet.group_groups ON gg_member = grp;
    CREATE RECURSIVE VIEW given (who, assigned, scope, role) AS
        SELECT us_id, ag_role, ag_scope, ag_role FROM wallet.assignments JOIN wallet.users
            ON ag_user = us_id OR ag_everyone OR (ag_group, us_id) IN (TABLE joined)
        WHERE coalesce(ag_expires, 'infinity') > now()
        UNION SELECT sc_user, ro_id, sc_id, ro_id FROM wallet.scopes, wallet.roles WHERE ro_implicit AND sc_user > 0
        UNION SELECT who, assigned, scope, rr_included FROM given JOIN wallet.role_roles ON rr_role = role
        WHERE rr_scope = 1 OR (scope, rr_scope) IN (
            SELECT low, high FROM nearest JOIN places ON id = high WHERE type = current_setting('model.mapping'));
    CREATE VIEW held AS SELECT us_name AS who, pr_name AS privilege, assigned, scope, high AS place
        FROM given JOIN wallet.users ON us_id = who AND NOT us_disabled
        JOIN wallet.privileges ON role = 1 OR (role, pr_id) IN (TABLE wallet.role_privileges)
        JOIN nearest ON low = scope AND (high = scope OR kind = pr_promote_to);
    CREATE VIEW reached AS SELECT held.*, type, key FROM held JOIN paths ON high = place JOIN places ON id = low;
    CREATE VIEW allowed AS SELECT us_name AS who, target, coalesce(
        (SELECT ru_allows FROM wallet.rules WHERE ru_target = target AND ru_user = us_id),
        (SELECT bool_and(ru_allows) FROM wallet.rules JOIN joined ON grp = ru_group
         WHERE ru_target = target AND member = us_id HAVING bool_and(ru_allows) = bool_or(ru_allows)),
        (SELECT ru_allows FROM wallet.rules WHERE ru_target = target AND num_nonnulls(ru_user, ru_group) = 0),
        false) AS verdict FROM wallet.users, unnest('{t0,t1}'::text[]) target;
    CREATE VIEW questions AS SELECT pr_name AS privilege, type, key FROM wallet.privileges, places;
    GRANT SELECT ON questions TO PUBLIC;
    SET jit = off";

/// What a user asks, and what the model answers for the user `$who`.
const COMPARISONS: [(&str, &str); 6] = [
    (
        "SELECT * FROM questions WHERE wallet_has_privilege(privilege, type, key)",
        "SELECT DISTINCT privilege, type, key FROM reached WHERE who = $who",
    ),
    (
        "SELECT privilege, type, unnest(wallet_my_scopes(privilege, type))
         FROM (SELECT DISTINCT privilege, type FROM questions) asked",
        "SELECT DISTINCT privilege, type, key FROM reached WHERE who = $who",
    ),
    (
        "SELECT * FROM questions WHERE wallet_has_privilege(privilege, type, key, false)",
        "SELECT DISTINCT privilege, type, key FROM held JOIN places ON id = place WHERE who = $who",
    ),
    (
        "SELECT * FROM wallet_my_privileges()",
        "SELECT DISTINCT privilege, type, key FROM held JOIN places ON id = place WHERE who = $who",
    ),
    (
        "SELECT DISTINCT questions.*, role, assigned_type, assigned_key
         FROM questions, wallet_privilege_explain(wallet_whoami(), privilege, type, key) WHERE privilege < 'p2' AND privilege > 'p'",
        "SELECT DISTINCT privilege, reached.type, reached.key, ro_name, places.type, places.key
         FROM reached JOIN wallet.roles ON ro_id = assigned JOIN places ON id = scope
         WHERE who = $who AND privilege IN ('p0', 'p1')",
    ),
    (
        "SELECT target, wallet_allowed(wallet_whoami(), target, 'use') FROM unnest('{t0,t1}'::text[]) target",
        "SELECT target, verdict FROM allowed WHERE who = $who",
    ),
];

/// Each lists who holds what, and where.
const ABOUT_OTHERS: [&str; 3] = [
    "SELECT us_name, questions.* FROM wallet.users, questions WHERE wallet_user_has_privilege(us_name, privilege, type, key)",
    "SELECT wallet_privilege_holders(privilege, type, key), * FROM questions",
    "SELECT us_name, privilege, type, unnest(wallet_user_scopes(us_name, privilege, type))
     FROM wallet.users, (SELECT DISTINCT privilege, type FROM questions) asked",
];

fn sorted(mut rows: Vec<String>) -> Vec<String> {
    rows.sort();
    rows
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    fn scope(&mut self) -> String {
        match self.below(14) {
            0 => "'global', NULL".to_owned(),
            1 => format!("'personal', '{}'", USERS[self.below(3)]),
            _ => format!("'{}', '{}'", TYPES[self.below(3)], self.below(3)),
        }
    }

    fn role(&mut self) -> String {
        match self.below(24) {
            0 => "'superuser'".to_owned(),
            1 => "'self'".to_owned(),
            n => format!("'r{}'", n % 4),
        }
    }

    /// A call, and the one to make instead if what it would add is there already.
    fn change(&mut self) -> [String; 2] {
        let (user, group) = (USERS[self.below(3)], format!("'g{}'", self.below(3)));
        let (scope, role) = (self.scope(), self.role());
        let (add, remove, arguments) = match self.below(22) {
            0..=3 => {
                ("scope_add_parent", "scope_remove_parent", format!("{scope}, {}", self.scope()))
            }
            4..=5 => ("role_assign", "role_unassign", format!("'{user}', {role}, {scope}")),
            6 => (
                "role_add_privilege",
                "role_remove_privilege",
                format!("{role}, 'p{}'", self.below(4)),
            ),
            7..=9 => {
                ("role_add_role", "role_remove_role", format!("{role}, {}, {scope}", self.role()))
            }
            10..=11 => ("group_add_user", "group_remove_user", format!("{group}, '{user}'")),
            16..=17 => {
                ("group_add_group", "group_remove_group", format!("{group}, 'g{}'", self.below(3)))
            }
            18..=20 => {
                let (whose, holder) = [
                    ("", format!("'{user}', ")),
                    ("_group", format!("{group}, ")),
                    ("_everyone", String::new()),
                ]
                .into_iter()
                .cycle()
                .nth(self.below(5))
                .unwrap();
                let (arguments, expires) = (
                    format!("{holder}{role}, {scope}"),
                    ["NULL", "'2001-01-01'", "'2999-01-01'"][self.below(3)],
                );
                return [
                    format!("SELECT wallet_role_assign{whose}({arguments}, {expires})"),
                    format!("SELECT wallet_role_unassign{whose}({arguments})"),
                ];
            }
            21 => {
                let toggle = format!(
                    "UPDATE wallet.users SET us_disabled = NOT us_disabled WHERE us_name = '{}'",
                    USERS[2]
                );
                return [toggle.clone(), toggle];
            }
            12..=14 => {
                let who = match self.below(6) {
                    0 => format!("'user', '{user}'"),
                    1 => "'default', NULL".to_owned(),
                    _ => format!("'group', {group}"),
                };
                let verb = ["grant", "deny", "revoke"][self.below(3)];
                (verb, verb, format!("{who}, 't{}', 'use'", self.below(2)))
            }
            _ => {
                let replace =
                    format!("SELECT wallet_scope_delete({scope}), wallet_scope_create({scope})");
                return [replace.clone(), replace];
            }
        };
        [add, remove].map(|function| format!("SELECT wallet_{function}({arguments})"))
    }
}

fn apply(admin: &Conn, [change, inverse]: [String; 2]) {
    let verdict = match admin.try_run(&change) {
        Err(error) if error.code().code() == "42710" => admin.try_run(&inverse),
        verdict => verdict,
    };
    if let Err(error) = verdict {
        assert!(["22023", "42704", "2BP01"].contains(&error.code().code()), "{change}: {error}");
    }
}

fn run(seed: u64, cache_size: &str) {
    let wallet = Wallet::new();
    let (admin, model) = (wallet.admin(), wallet.superuser());
    model.run(&format!("ALTER DATABASE {} SET wallet.cache_size = '{cache_size}'", wallet.name()));
    model.run(MODEL);
    admin.run(
        "SELECT wallet_user_create(unnest('{amy,ben,cal}'::text[]));
         SELECT wallet_group_create('g' || n) FROM generate_series(0, 2) n;
         SELECT wallet_scope_type_create(unnest('{org,dept,project}'::text[]));
         SELECT wallet_scope_create(type, n::text) FROM unnest('{org,dept,project}'::text[]) type, generate_series(0, 2) n;
         SELECT wallet_role_create('self', implicit => true);
         SELECT wallet_privilege_create('p' || n, ('{NULL,org,dept,global}'::text[])[n + 1]),
                wallet_role_create('r' || n), wallet_role_add_privilege('r' || n, 'p' || n) FROM generate_series(0, 3) n",
    );
    let (users, mut random) = (USERS.map(|name| (name, wallet.login(name))), Random(seed));
    let mut compared = [0; COMPARISONS.len()];
    for round in 0..12 {
        (0..12).for_each(|_| apply(&admin, random.change()));
        let mapping = ["global", "org", "dept"][random.below(3)];
        model.run(&format!(
            "SELECT wallet_policy_set('mapping_scope_type', '{mapping}'); SET model.mapping = '{mapping}'"
        ));
        let expected = model.rows("SELECT DISTINCT who, privilege, type, key FROM reached");
        for listing in ABOUT_OTHERS {
            assert_eq!(
                sorted(admin.rows(listing)),
                sorted(expected.clone()),
                "seed {seed}, round {round}: {listing}"
            );
        }
        let is_enabled = |name: &str| {
            !model.is(&format!("SELECT us_disabled FROM wallet.users WHERE us_name = '{name}'"))
        };
        for (name, user) in users.iter().filter(|user| is_enabled(user.0)) {
            for (at, (question, answer)) in COMPARISONS.iter().enumerate() {
                let actual = sorted(user.rows(question));
                let expected = sorted(model.rows(&answer.replace("$who", &format!("'{name}'"))));
                assert_eq!(actual, expected, "seed {seed}, round {round}, {name}: {question}");
                compared[at] += actual.len();
            }
        }
    }
    assert!(compared.iter().all(|&rows| rows > 50), "too little was compared: {compared:?}");
}

#[test]
fn the_functions_agree_with_a_naive_model() {
    run(1, "64MB");
    run(2, "64MB");
}

#[test]
fn they_still_agree_with_the_least_cache() {
    run(3, "64kB");
}
