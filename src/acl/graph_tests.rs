use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const NOW: i64 = 0;

#[derive(Clone, Debug)]
enum Kind {
    Principal(u8),
    Nested(usize),
    /// Grants to one principal, or fails if it names none.
    Verifier {
        outside: bool,
        grants_to: Option<u8>,
    },
}

type Graph = Vec<Vec<(Kind, Option<i64>)>>;

/// Grows the set of granting ACLs until it stops growing.
fn naive(graph: &Graph, root: usize, principal: u8) -> bool {
    let mut granting = vec![false; graph.len()];
    for _ in 0..graph.len() {
        for (acl, entries) in graph.iter().enumerate() {
            granting[acl] = entries
                .iter()
                .filter(|(_, expires)| expires.is_none_or(|at| at > NOW))
                .any(|(kind, _)| match *kind {
                    Kind::Principal(named) => named == principal,
                    Kind::Nested(inner) => granting[inner % graph.len()],
                    Kind::Verifier { grants_to, .. } => grants_to == Some(principal),
                });
        }
    }
    granting[root]
}

struct Model<'a> {
    graph: &'a Graph,
    principal: String,
    loaded: Vec<i32>,
    asked_outside: bool,
    flat_root: Option<Rc<Node>>,
}

impl<'a> Model<'a> {
    fn new(graph: &'a Graph, principal: u8) -> Self {
        Self {
            graph,
            principal: principal.to_string(),
            loaded: vec![],
            asked_outside: false,
            flat_root: None,
        }
    }
}

impl World for Model<'_> {
    fn node(&mut self, acl: i32) -> Rc<Node> {
        assert!(!self.asked_outside, "an outside entry was tried before a local one");
        assert!(!self.loaded.contains(&acl), "ACL {acl} was visited twice");
        self.loaded.push(acl);
        if let Some(flat) = self.flat_root.take() {
            return flat;
        }
        let mut node = Node::default();
        for (kind, expires) in &self.graph[acl as usize] {
            let expires = expires.map(Timestamp);
            let (route, named) = match *kind {
                Kind::Principal(named)
                    if !node.principals.contains_key(named.to_string().as_str()) =>
                {
                    node.principals.insert(named.to_string().into(), expires);
                    continue;
                }
                Kind::Principal(named) => (Route::Local, Some(named)),
                Kind::Nested(inner) => (Route::Nested((inner % self.graph.len()) as i32), None),
                Kind::Verifier { outside, grants_to } => {
                    (if outside { Route::Remote } else { Route::Local }, grants_to)
                }
            };
            let identifier = named.map(|named| named.to_string()).unwrap_or_default().into();
            node.entries.push(Entry { scheme: "model".into(), identifier, expires, route });
        }
        Rc::new(node)
    }

    fn verify(&mut self, entry: &Entry) -> Result<bool, String> {
        self.asked_outside |= entry.route == Route::Remote;
        if entry.identifier.is_empty() {
            Err("down".into())
        } else {
            Ok(*entry.identifier == self.principal)
        }
    }

    fn has_passed(&self, time: Timestamp) -> bool {
        time.0 <= NOW
    }

    fn tried(&mut self, _: i32, _: &Entry, _: Outcome) {}
}

fn entry() -> impl Strategy<Value = (Kind, Option<i64>)> {
    let kind = prop_oneof![
        2 => (0..24u8).prop_map(Kind::Principal),
        5 => (0..1000usize).prop_map(Kind::Nested),
        1 => (any::<bool>(), proptest::option::of(0..24u8))
            .prop_map(|(outside, grants_to)| Kind::Verifier { outside, grants_to }),
    ];
    (kind, proptest::option::weighted(0.3, -1..=1i64))
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_walk_agrees_with_a_naive_model_on_graphs_with_circles(
        graph in proptest::collection::vec(proptest::collection::vec(entry(), 0..7), 1..40)
    ) {
        for principal in 0..24 {
            let expected = naive(&graph, 0, principal);
            prop_assert_eq!(grants(&mut Model::new(&graph, principal), 0, &principal.to_string()), expected);

            let mut source = Model::new(&graph, principal);
            let (flat, parts) = flatten(|acl| Some(source.node(acl)), 0, usize::MAX).unwrap();
            prop_assert_eq!(parts, source.loaded);
            let mut model = Model { flat_root: Some(Rc::new(flat)), ..Model::new(&graph, principal) };
            prop_assert_eq!(grants(&mut model, 0, &principal.to_string()), expected, "flattened");
        }
    }
}
