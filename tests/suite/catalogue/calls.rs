//! Calling every function of the extension, with arguments that a test chooses.

use wallet_tests::{ADMIN, ALICE, Conn, Wallet};

use super::MEMBERS;
use crate::acls::create_acl;

pub struct Function {
    name: String,
    pub parameters: Vec<Parameter>,
    /// If it returns a boolean, how many of its arguments have no default.
    pub required_by_predicate: usize,
}

pub struct Parameter {
    name: String,
    pub sql_type: String,
}

impl Parameter {
    /// A value that lets a call get as far as its other arguments.
    fn sample(&self) -> &'static str {
        match (&*self.name, &*self.sql_type) {
            ("type", _) => "file",
            ("acl" | "owner" | "replacement", "text") => "ADMIN",
            ("principal" | "identifier", _) => ADMIN,
            ("scheme", _) => "krb5",
            ("action", _) => "get",
            ("flag", _) => "unchanging",
            ("capability", _) => "audit",
            ("method", _) => "password",
            ("expires", _) | (_, "timestamp with time zone") => "2099-01-01",
            (_, "text" | "name" | "bytea" | "wallet.fallback_text") => "sample",
            (_, "integer" | "bigint" | "boolean") => "1",
            (_, "text[]" | "jsonb") => "{}",
            (_, "regprocedure") => "lower(text)",
            (_, "interval") => "1 day",
            (_, "regclass") => "sample",
            (_, "regrole") => "postgres",
            (name, sql_type) => panic!("add a sample for {name} {sql_type}"),
        }
    }
}

impl Function {
    pub fn all(conn: &Conn) -> Vec<Self> {
        let query = format!(
            "{MEMBERS} SELECT format('%s.%I', pronamespace::regnamespace, proname), coalesce(proargnames, '{{}}'),
                 ARRAY(SELECT replace(replace(format_type(t, NULL), 'anyelement', 'text'), 'anyarray', 'text[]')
                       FROM unnest(proargtypes) t),
                 CASE WHEN prorettype = 'boolean'::regtype THEN pronargs - pronargdefaults ELSE 0 END::integer
             FROM functions WHERE 'internal'::regtype <> ALL (proargtypes)
               -- An overload that only converts for its namesake is tested in frameworks/.
               AND strpos(coalesce(pg_get_function_sqlbody(oid), ''), proname || '(') = 0
             ORDER BY 1, 3"
        );
        let mut functions = Vec::new();
        for row in conn.query(&query, &[]) {
            let (names, types): (Vec<String>, Vec<String>) = (row.get(1), row.get(2));
            let parameters = names.into_iter().zip(types);
            functions.push(Self {
                name: row.get(0),
                parameters: parameters
                    .map(|(name, sql_type)| Parameter { name, sql_type })
                    .collect(),
                required_by_predicate: row.get::<_, i32>(3) as usize,
            });
        }
        assert!(functions.len() > 100);
        functions
    }

    /// `choose` gives an expression for an argument, or `None` for its sample.
    pub fn call(&self, mut choose: impl FnMut(usize, &Parameter) -> Option<String>) -> String {
        let argument = |(index, parameter): (usize, &Parameter)| {
            let value =
                choose(index, parameter).unwrap_or_else(|| format!("'{}'", parameter.sample()));
            format!("({value})::{}", parameter.sql_type)
        };
        let arguments: Vec<_> = self.parameters.iter().enumerate().map(argument).collect();
        format!("SELECT {}({})", self.name, arguments.join(", "))
    }
}

/// Makes one of everything, for the samples to name. Alice owns the object.
pub fn create_samples(wallet: &Wallet) {
    let admin = wallet.admin();
    create_acl(&admin, "sample", &[]);
    admin.run(&format!(
        "SELECT wallet_privilege_create('sample'), wallet_scope_type_create('sample'), wallet_scope_type_create('file');
         SELECT wallet_scope_create('file', 'sample'), wallet_role_create('sample');
         SELECT wallet_user_create('sample'), wallet_group_create('sample'), wallet_acl_add('sample', 'krb5', '{ALICE}');
         SELECT wallet_object_create('file', 'sample', 'sample'); SELECT wallet_object_store('file', 'sample', 'x')"
    ));
    wallet.superuser().run(&format!(
        "CREATE TABLE sample (sample text PRIMARY KEY); ALTER TABLE sample OWNER TO \"{ADMIN}\""
    ));
}
