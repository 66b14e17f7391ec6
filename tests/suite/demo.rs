//! The tours that `make demo` runs.

use std::fs;
use std::path::Path;
use std::process::Command;

use wallet_tests::{assert_contains, repo_path, transcript};

const SECRET: &str = "correct horse battery staple";

#[test]
fn the_tour_shows_what_it_narrates_and_cleans_up() {
    let tour = transcript(Command::new(repo_path("scripts/demo.sh")), "");
    let steps: Vec<&str> = tour.split("\n== ").collect();
    let [start, _, _, alice, bob, rolled_back, history, denials, ref rest @ ..] = steps[..] else {
        panic!("the tour should begin with seven steps:\n{tour}");
    };

    assert_contains(alice, SECRET);
    assert_contains(bob, "bob@EXAMPLE.COM not authorized to get file:db/password");
    assert_contains(bob, "FROM wallet.objects;\n0\n");
    assert!(!bob.contains(SECRET), "{bob}");
    assert_contains(rolled_back, &format!("{SECRET}\nROLLBACK;"));
    let gets = history.matches("get\n    by alice@EXAMPLE.COM").count();
    assert_eq!(gets, 2, "{history}");
    assert_contains(denials, "bob@EXAMPLE.COM");
    let [tenants @ .., _, loaded, refused] = rest else {
        panic!("the command comes last:\n{tour}")
    };
    assert_tenants_are_kept_apart(tenants);
    assert_contains(loaded, "wallet load shop/prod/ -f .env\ncreated   shop/prod/API_KEY\n");
    assert_contains(loaded, "\npostgresql://shop@db.example.com/shop\nnot-a-real-$key\n");
    assert_contains(refused, "API_KEY\nshop/prod/ has no secrets that you may get\n");
    assert_eq!(tour.matches("ERROR:").count(), 4, "{tour}");

    let (_, folder) = start.split_once("cluster in ").expect("a folder is named");
    let folder = Path::new(folder.trim_end().trim_end_matches('.'));
    assert!(folder.is_absolute() && !folder.exists(), "{start}");
}

fn assert_tenants_are_kept_apart(steps: &[&str]) {
    let [_, _, _, olga, gus, mia, promoted, demoted] = steps[..] else {
        panic!("the application should have eight steps: {steps:#?}");
    };
    assert_contains(olga, "FROM task;\nshop|Renew the certificate\nSELECT");
    assert_contains(gus, "FROM task;\nlaser|Align the mirrors\nINSERT");
    assert_contains(gus, "violates row-level security policy");
    assert_contains(mia, "project;\nshop|Renew the certificate\ntill|Order paper\nUPDATE");
    for allowed in [olga, promoted] {
        assert_contains(allowed, "open sesame");
    }
    for (refused, name) in [(gus, "gus"), (demoted, "olga")] {
        assert_contains(refused, &format!("{name} not authorized to get file:shop/api-key"));
    }
}

#[test]
fn the_guide_quotes_the_example_as_it_is() {
    let read = |path: &str| fs::read_to_string(repo_path(path)).unwrap();
    let guide = read("docs/guides/first-application.md");
    for file in ["schema", "adopt"] {
        let example = read(&format!("examples/tenants/{file}.sql"));
        let (_, statements) = example.split_once("\n\n").expect("a heading comes first");
        assert_contains(&guide, statements);
    }
}
