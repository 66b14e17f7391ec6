//! The public functions, as the catalogue declares them.

use postgres::types::Type;
use wallet_tests::Conn;

pub struct Signature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// How many of the parameters have no default.
    pub required: usize,
}

pub struct Parameter {
    pub name: String,
    pub declared: Type,
}

impl Parameter {
    pub fn is_key(&self) -> bool {
        self.name == "key" || self.name.ends_with("_key")
    }

    pub fn is_version(&self) -> bool {
        self.name.ends_with("version")
    }
}

impl Signature {
    /// Those that meet a condition on `pg_proc`.
    pub fn all(conn: &Conn, condition: &str) -> Vec<Self> {
        let query = format!(
            r"SELECT proname::text, coalesce(proargnames, '{{}}'),
                     ARRAY(SELECT coalesce(nullif(typbasetype, 0), oid) FROM unnest(proargtypes) WITH ORDINALITY a (oid, n)
                           JOIN pg_type USING (oid) ORDER BY n),
                     (pronargs - pronargdefaults)::integer
              FROM pg_proc WHERE proname LIKE 'wallet\_%' AND pronamespace = 'public'::regnamespace AND {condition}"
        );
        let parameter = |(name, oid)| Parameter {
            name,
            declared: Type::from_oid(oid).expect("a built-in type"),
        };
        let signature = |row: postgres::Row| {
            let (names, types): (Vec<String>, Vec<u32>) = (row.get(1), row.get(2));
            Self {
                name: row.get(0),
                parameters: names.into_iter().zip(types).map(parameter).collect(),
                required: row.get::<_, i32>(3) as usize,
            }
        };
        conn.query(&query, &[]).into_iter().map(signature).collect()
    }

    /// A call that gives `$1`, `$2` and so on to the parameters at these positions.
    pub fn call(&self, positions: &[usize], named: bool) -> String {
        let argument = |(number, &position): (usize, &usize)| match named {
            true => format!("\"{}\" => ${number}", self.parameters[position].name),
            false => format!("${number}"),
        };
        let arguments: Vec<_> = (1..).zip(positions).map(argument).collect();
        format!("SELECT * FROM public.{}({})", self.name, arguments.join(", "))
    }
}

/// Every way to take one item from each list.
pub fn combinations<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |starts, list| {
        let extend = |start: &Vec<T>| -> Vec<Vec<T>> {
            list.iter().map(|item| start.iter().chain([item]).cloned().collect()).collect()
        };
        starts.iter().flat_map(extend).collect()
    })
}
