//! The master key's file, as people save it.

use std::fs;

use wallet_tests::{ALICE, Database, Wallet};

use super::{Run, stock, utf16};

const HEX: &str = "fbff00fbff11fbff22fbff33fbff44fbff55fbff66fbff77fbff88fbff99fbff";
const BASE64: &str = "+/8A+/8R+/8i+/8z+/9E+/9V+/9m+/93+/+I+/+Z+/8=";

#[test]
fn a_key_opens_its_secrets_however_it_was_saved() {
    let database = Database::new();
    let file = database.cluster().write_file(format!("{}.key", database.name()), HEX);
    let set =
        format!("ALTER DATABASE {} SET wallet.key_file = '{}'", database.name(), file.display());
    database.superuser().run(&set);
    let wallet = stock(Wallet::install(database));
    let saved_as = |bytes: &[u8]| {
        fs::write(&file, bytes).unwrap();
        wallet.cli(ALICE)
    };
    for text in [
        format!("{HEX}\r\n"),
        format!("\u{feff}{BASE64}"),
        format!(
            "\u{feff}# Cl\u{e9} \u{4e0a} 'old': {}\r\n\r\n{} # ours\r\n",
            "00".repeat(900),
            HEX.to_uppercase()
        ),
        format!("{}\r{}\r", &HEX[..32], &HEX[32..]),
        format!("\"{BASE64}\"\n"),
        format!("export WALLET_KEY='{HEX}'\n"),
        format!("KEY = {BASE64}"),
    ] {
        for bytes in
            [text.clone().into(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
        {
            assert_eq!(saved_as(&bytes).prints(&["get", "file", "db"]), "first", "{text}");
        }
    }
    let other = "A".repeat(43);
    for text in [
        format!("# {HEX}"),
        format!("'{HEX}"),
        format!("A={HEX}\nB={HEX}"),
        format!("{other}=\n{BASE64}"),
    ] {
        let said = saved_as(text.as_bytes())
            .refuses(&["--verbose", "get", "file", "db"], "does not hold a key");
        assert!(!said.contains(&HEX[..8]), "{said}");
    }
}
