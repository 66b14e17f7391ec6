//! `wallet load`.

use std::fs;

use wallet_tests::{ADMIN, ALICE, BOB};

use super::{Run, stored, utf16, with_shop};

const FILE: &str = r##"# A comment, with a quote: '
A_PLAIN=café au lait   # and a comment
  export  B_SPACED = pass#word=
C_SINGLE='$HOME \n "x" # y' # z

D_DOUBLE="${A_PLAIN} $(id) \"x\" \\ \d\n"
E_LINES="-----BEGIN-----
# inside
-----END-----"
F_EMPTY= # nothing
G_SHELL='it'\''s'
export=C:\new\$x"##;

const MEANING: [(&str, &str); 8] = [
    ("A_PLAIN", "caf\u{e9} au lait"),
    ("B_SPACED", "pass#word="),
    ("C_SINGLE", r#"$HOME \n "x" # y"#),
    ("D_DOUBLE", "${A_PLAIN} $(id) \"x\" \\ \\d\n"),
    ("E_LINES", "-----BEGIN-----\n# inside\n-----END-----"),
    ("F_EMPTY", ""),
    ("G_SHELL", "it's"),
    ("export", r"C:\new\$x"),
];

fn pairs(values: &[(&str, &str)]) -> Vec<(String, String)> {
    values.iter().map(|&(name, value)| (name.into(), value.into())).collect()
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let (wallet, dir) = (with_shop(), tempfile::tempdir().unwrap());
    let (text, path) = (FILE.to_owned(), dir.path().join(".env"));
    let windows = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
    let forms = [
        text.clone().into(),
        text.replace('\n', "\r").into(),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.into(),
    ];
    for (number, bytes) in forms.iter().enumerate() {
        let prefix = format!("shop/{number}/");
        fs::write(&path, bytes).unwrap();
        wallet.cli(ALICE).args(["load", &prefix, "-f"]).arg(&path).prints(&[]);
        assert_eq!(stored(&wallet, &prefix), pairs(&MEANING), "form {number}");
    }
}

#[test]
fn json_is_read_bare_or_as_vault_wraps_it() {
    let wallet = with_shop();
    let object = r#"{"KEY": "a\n\u00e9$x", "PORT": 1.10, "data": true}"#;
    let vault = |data: &str| {
        format!(
            r#"{{"request_id": "1", "lease_id": "", "lease_duration": 0, "renewable": false,
                 "data": {data}, "warnings": null, "mount_type": "kv"}}"#
        )
    };
    let versioned =
        format!(r#"{{"data": {object}, "metadata": {{"version": 3, "destroyed": false}}}}"#);
    let windows = utf16(&format!("\u{feff}\r\n{}", vault(&versioned)), u16::to_le_bytes);
    let forms =
        [object.into(), vault(object).into(), vault(&versioned).into(), versioned.into(), windows];
    for (number, bytes) in forms.iter().enumerate() {
        let prefix = format!("shop/{number}/");
        wallet.cli(ALICE).given(&["load", &prefix], bytes);
        let meaning = [("KEY", "a\n\u{e9}$x"), ("PORT", "1.10"), ("data", "true")];
        assert_eq!(stored(&wallet, &prefix), pairs(&meaning), "form {number}");
    }
    let deleted = vault(r#"{"data": null, "metadata": {"destroyed": true}}"#);
    wallet.unchanged_by(|| {
        wallet.cli(ALICE).refuses_input(&["load", "shop/"], deleted.as_bytes(), "line 2")
    });
    wallet.cli(ALICE).warns(
        &["load", "shop/odd"],
        br#"{"api-key": "x"}"#,
        "shop/odd/api-key cannot be a variable",
    );
}

#[test]
fn a_flaw_is_named_by_its_line_and_nothing_is_stored() {
    let wallet = with_shop();
    let files: [(&[u8], &str); 16] = [
        (b"A=1\r\n\r\nexport A=tangerine", "line 3: it repeats the name on line 1"),
        (b"tangerine=\ntangerine=", "line 2: it repeats"),
        (b"A='x\ny'\ntangerine\n", "line 3: it is not NAME=VALUE"),
        (b"A=1\ntangerine+/x=", "line 2: a name has only"),
        (b"A=1\ntangerine==", "line 2: a value that starts with ="),
        (b"A=1\n=tangerine", "line 2: a name has only"),
        (b"A=1\nB=\"tangerine\nC=3\n", "line 2: the value's quote is never closed"),
        (b"A=1\nB='tangerine\nC='3'\n", "line 2: the value's quote is never closed, or text"),
        ("A=1\nB=“tangerine”".as_bytes(), "line 2: the value has curly quotes"),
        (b"A=1\nB=tangerin\xe9", "line 2: it is not UTF-8 or UTF-16"),
        (b"A=1\nB=tangerine\0", "line 2: it is not UTF-8 or UTF-16"),
        (b"{\"A\": \"1\",\n\"A\": \"tangerine\"}", "line 2: it repeats the name on line 1"),
        (b"{\"A\": \"1\",\n\"B\": tangerine}", "line 2: it is not a valid JSON object: expected"),
        (b"{\"A\": \"1\",\n\"B\": [\"tangerine\"]}", "line 2: a value must be a string"),
        (b"# tangerine\n", "standard input holds no secrets"),
        (b"", "standard input holds no secrets"),
    ];
    wallet.unchanged_by(|| {
        for (file, message) in files {
            let said = wallet.cli(ALICE).refuses_input(&["load", "shop/"], file, message);
            assert!(!said.contains("tangerin"), "{said}");
        }
    });
}

#[test]
fn only_what_changed_gets_a_version() {
    let wallet = with_shop();
    let load = |more: &[&str], file: &str| {
        String::from_utf8(wallet.cli(ALICE).args(["load", "shop/"]).given(more, file.as_bytes()))
            .unwrap()
    };
    let versions =
        || wallet.admin().rows("SELECT ob_name, ob_version FROM wallet.objects ORDER BY 1");
    let rehearsed = wallet.unchanged_by(|| load(&["--dry-run"], "A=1\nB=2"));
    assert_eq!(rehearsed, load(&[], "A=1\nB=2") + "This was a dry run: nothing was stored.\n");
    assert_eq!(load(&[], "A=1\nB=2"), "unchanged shop/A\nunchanged shop/B\n");
    assert_eq!(load(&["--json"], "A=1"), "[{\"name\":\"shop/A\",\"outcome\":\"unchanged\"}]\n");
    load(&["--dry-run"], "A=other");
    assert_eq!(versions(), ["shop/A|1", "shop/B|1"]);

    wallet.cli(ALICE).prints(&["create", "file", "shop/D"]);
    let report = "unchanged shop/A\nchanged   shop/B\ncreated   shop/C\nchanged   shop/D\n";
    assert_eq!(load(&[], "D=5\nA=1\nB=3\nC=4"), report);
    assert_eq!(versions(), ["shop/A|1", "shop/B|2", "shop/C|1", "shop/D|1"]);
}

#[test]
fn one_refusal_stores_nothing() {
    let wallet = with_shop();
    wallet.cli(ALICE).given(&["load", "shop/"], b"B=old\nC=old");
    wallet.cli(ADMIN).prints(&["flag", "set", "file", "shop/C", "locked"]);
    for args in [&["load", "shop/"][..], &["load", "shop/", "--dry-run"]] {
        let file = b"A=new\nB=new\nC=new";
        wallet.cli(ALICE).refuses_input(args, file, "file:shop/C: object is locked");
        wallet.cli(BOB).refuses_input(args, file, "not authorized to create file:shop/A");
    }
    wallet.cli(ADMIN).prints(&["flag", "clear", "file", "shop/C", "locked"]);
    assert_eq!(stored(&wallet, "shop/"), pairs(&[("B", "old"), ("C", "old")]));
}

#[test]
fn a_large_file_is_loaded_twice_and_exported() {
    let wallet = with_shop();
    let file: String = (1000..2000).map(|number| format!("KEY_{number}=value{number}\n")).collect();
    for outcome in ["created", "unchanged"] {
        let report = wallet.cli(ALICE).given(&["load", "shop/"], file.as_bytes());
        assert_eq!(String::from_utf8(report).unwrap().matches(outcome).count(), 1000);
    }
    assert_eq!(wallet.cli(BOB).prints(&["export", "shop/"]), file);
}

#[test]
fn emptying_a_secret_is_not_done_in_silence() {
    let wallet = with_shop();
    wallet.cli(ALICE).given(&["load", "shop/"], b"KEY=value");
    wallet.cli(ALICE).warns(&["load", "shop/"], b"KEY=", "shop/KEY is replaced by an empty value");
}
