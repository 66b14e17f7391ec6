//! `get keytab -f`, against a real KDC.

use std::io::{Read, Write};
use std::net::Shutdown;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::{fs, io, thread};

use wallet_tests::{ALICE, BOB, Kdc, assert_contains};

use super::files::{access, share};
use super::{Run, after_mounting, behind};
use crate::keytab::site::{Flavor, Site, WEB};

fn get(site: &Site, name: &str, file: &Path) -> Vec<u8> {
    site.cli(ALICE).prints(&["get", "keytab", name, "-f", file.to_str().unwrap()]);
    fs::read(file).unwrap()
}

#[test]
fn new_keys_are_added_to_those_in_the_file() {
    let site = Site::with_keytab(Flavor::Mit);
    let other = site.add_principal("host/other");
    let (file, link) = (site.dir().write("merged", &other), site.dir().join("link"));
    symlink(&file, &link).unwrap();
    let before = access(&file);

    let first = get(&site, WEB, &file);
    let second = get(&site, WEB, &link);
    let (keys, each) = (site.keys_in(&second), site.keys_in(&other).len());
    assert_eq!(keys.len(), 3 * each, "{keys:#?}");
    assert!(site.keys_in(&first).iter().all(|key| keys.contains(key)), "{keys:#?}");
    assert!(site.accepts(&second) && !site.accepts(&first));
    site.mit().kinit_with("host/other", &second).unwrap();
    assert_eq!(access(&file), before);
    assert!(link.is_symlink());

    fs::set_permissions(&file, fs::Permissions::from_mode(0o644)).unwrap();
    let update = ["update", "keytab", WEB, "-f", file.to_str().unwrap()];
    site.cli(ALICE).warns(&update, b"", "had mode 0644, and now has 0640");
    assert!(site.accepts(&fs::read(&file).unwrap()));
}

#[test]
fn mounts_hard_links_and_the_files_group_get_the_new_keys() {
    let site = Site::with_keytab(Flavor::Mit);
    let (file, link) = (site.dir().write("host", ""), site.dir().join("link"));
    site.dir().write("container", "");
    fs::hard_link(&file, &link).unwrap();
    share(&file);
    let before = access(&file);
    for name in ["container", "host"] {
        after_mounting("mount --bind host container", site.dir().path(), &site.cli(ALICE))
            .prints(&["get", "keytab", WEB, "-f", name]);
        assert!(site.accepts(&fs::read(&link).unwrap()));
        assert_eq!(access(&link), before);
    }
}

#[test]
fn a_read_only_mount_or_a_full_disk_costs_no_keys() {
    let site = Site::with_keytab(Flavor::Mit);
    let in_use = get(&site, WEB, &site.dir().join("host"));
    let full = "mkdir small; mount -t tmpfs -o size=4k tmpfs small; cp host small/keytab";
    for (script, file, message) in [
        ("mount --bind -o ro host host", "host", "Read-only file system"),
        (full, "small/keytab", "No space left"),
    ] {
        let mut command = after_mounting(script, site.dir().path(), &site.cli(ALICE));
        site.unchanged_by(|| command.refuses(&["get", "keytab", WEB, "-f", file], message));
    }
    assert!(site.accepts(&in_use));
}

#[test]
fn keys_that_cannot_be_delivered_are_saved_elsewhere() {
    let site = Site::with_keytab(Flavor::Mit);
    let assert_saved = |said: String| {
        let (_, path) = said.trim_end().split_once("; the new keys are in ").expect(&said);
        assert!(path.starts_with(site.dir().path().to_str().unwrap()), "{path}");
        assert!(site.accepts(&fs::read(path).unwrap()));
        assert_eq!(access(Path::new(path)).2, 0o600);
    };
    let mut piped = behind(&["sh", "-c", "\"$@\" > /dev/full", "sh"], &site.cli(ALICE));
    assert_saved(
        piped.env("TMPDIR", site.dir().path()).refuses(&["get", "keytab", WEB], "No space"),
    );

    // The file is spoilt after it was checked, while the keys change.
    let file = site.dir().write("spoilt", "");
    site.use_script(&format!("echo notes > {}; exec kadmin \"$@\"", file.display()));
    let args = ["get", "keytab", WEB, "-f", file.to_str().unwrap()];
    assert_saved(site.cli(ALICE).refuses(&args, "it is not a keytab"));
}

/// Relays one connection from the site's folder to its server, and drops it at the get's `COMMIT`.
fn drop_at_commit(site: &Site) {
    let name = format!(".s.PGSQL.{}", site.cluster().port());
    let listener = UnixListener::bind(site.dir().join(&name)).unwrap();
    let mut server = UnixStream::connect(site.cluster().dir().join(&name)).unwrap();
    thread::spawn(move || {
        let (mut client, mut buffer) = (listener.accept().unwrap().0, [0; 8192]);
        let (mut from, mut to) = (server.try_clone().unwrap(), client.try_clone().unwrap());
        thread::spawn(move || io::copy(&mut from, &mut to));
        let mut sent = String::new();
        while let Ok(length @ 1..) = client.read(&mut buffer) {
            sent += &String::from_utf8_lossy(&buffer[..length]);
            if sent.contains("wallet_object_get(") && sent.ends_with("COMMIT\0") {
                break;
            }
            server.write_all(&buffer[..length]).unwrap();
        }
        [client, server].map(|side| side.shutdown(Shutdown::Both))
    });
}

#[test]
fn a_commit_that_fails_costs_no_keys() {
    let site = Site::with_keytab(Flavor::Mit);
    let (file, mut cli) = (site.dir().join("keys"), site.cli(ALICE));
    drop_at_commit(&site);
    let args = ["get", "keytab", WEB, "-f", file.to_str().unwrap()];
    cli.env("PGHOST", site.dir().path()).warns(&args, b"", "the commit failed");
    assert!(site.accepts(&fs::read(&file).unwrap()));
}

#[test]
fn rekey_renews_every_principal_that_it_can() {
    let site = Site::with_keytab(Flavor::Mit);
    site.admin().run("SELECT wallet_object_create('keytab', 'host/web.example.com', 'web')");
    let file = site.dir().join("both");
    get(&site, WEB, &file);
    let old = get(&site, "host/web.example.com", &file);
    let rekey = ["rekey", file.to_str().unwrap()];
    site.cli(ALICE).prints(&rekey);
    let new = fs::read(&file).unwrap();
    assert_eq!(site.keys_in(&new).len(), 2 * site.keys_in(&old).len());
    for name in [WEB, "host/web.example.com"] {
        site.mit().kinit_with(name, &new).unwrap();
        site.mit().kinit_with(name, &old).unwrap_err();
    }

    site.unchanged_by(|| {
        site.cli(BOB).refuses(&rekey, "2 of 2 principals were not rekeyed");
        site.cli(ALICE).args(rekey).refuses(&["--realm", "OTHER.TEST"], "no keys of OTHER.TEST");
        site.cli(ALICE).arg("rekey").arg(site.dir().write("empty", "")).refuses(&[], "has no keys");
    });
    assert_eq!(fs::read(&file).unwrap(), new);

    // It sorts first, so the others must go on after it.
    site.dir().write("both", [&site.add_principal("HTTP/stray"), &new[2..]].concat());
    let said = site.cli(ALICE).refuses(&rekey, "1 of 3 principals were not rekeyed");
    assert_contains(&said, "HTTP/stray was not rekeyed: cannot find keytab:HTTP/stray");
    assert!(site.accepts(&fs::read(&file).unwrap()) && !site.accepts(&new));
}

#[test]
fn rekey_leaves_a_namesake_in_another_realm_alone() {
    let site = Site::with_keytab(Flavor::Mit);
    let in_use = get(&site, WEB, &site.dir().join("ours"));
    let other = Kdc::with("OTHER.TEST", "");
    let mut rekey = site.cli(ALICE);
    site.unchanged_by(|| {
        rekey.arg("rekey").arg(other.keytab(WEB)).refuses(&[], "no keys of EXAMPLE.COM")
    });
    assert!(site.accepts(&in_use));
}

#[test]
fn heimdals_keys_are_merged_too() {
    let site = Site::with_keytab(Flavor::Heimdal);
    let file = site.dir().write("merged", "");
    let (first, second) = (get(&site, WEB, &file), get(&site, WEB, &file));
    assert_eq!(site.keys_in(&second).len(), 2 * site.keys_in(&first).len());
    assert!(site.accepts(&second));
}

#[test]
fn simultaneous_gets_lose_no_keys() {
    let site = Site::new(Flavor::Mit);
    let (file, names) = (site.dir().join("merged"), ["host/a.test", "host/b.test", "host/c.test"]);
    for name in names {
        site.admin().execute("SELECT wallet_object_create('keytab', $1, 'web')", &[&name]);
    }
    thread::scope(|scope| {
        for name in names {
            let mut command = site.cli(ALICE);
            command.arg("-f").arg(&file);
            scope.spawn(move || command.prints(&["get", "keytab", name]));
        }
    });
    for name in names {
        site.mit().kinit_with(name, &fs::read(&file).unwrap()).unwrap();
    }
}

#[test]
fn a_file_that_cannot_take_the_keys_costs_none() {
    let site = Site::with_keytab(Flavor::Mit);
    let in_use = site.cli(ALICE).given(&["get", "keytab", WEB], b"");
    let cut = &in_use[..in_use.len() - 1];
    for (file, message) in [
        (site.dir().write("notes", "not keys"), "it is not a keytab"),
        (site.dir().write("cut", cut), "it is not a keytab"),
        (site.dir().join("no/folder"), "No such file"),
    ] {
        let before = fs::read(&file).ok();
        let args = ["get", "keytab", WEB, "-f", file.to_str().unwrap()];
        site.unchanged_by(|| site.cli(ALICE).refuses(&args, message));
        assert_eq!(fs::read(&file).ok(), before);
    }
    assert!(site.accepts(&in_use));
}

#[test]
fn attributes_are_set_listed_and_cleared() {
    let site = Site::with_keytab(Flavor::Mit);
    let run =
        |verb, more: &[&str]| site.cli(ALICE).args([verb, "keytab", WEB, "enctypes"]).prints(more);
    let types = ["aes128-cts-hmac-sha1-96", "aes256-cts-hmac-sha1-96"];
    run("setattr", &types);
    assert_eq!(run("getattr", &[]), types.join("\n") + "\n");
    assert_eq!(run("getattr", &["--json"]), format!("{}\n", serde_json::json!(types)));
    run("setattr", &[""]);
    assert_eq!((run("getattr", &[]), run("getattr", &["--json"])), ("".into(), "[]\n".into()));
}
