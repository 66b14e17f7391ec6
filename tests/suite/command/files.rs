//! Writing a secret to a file that others use.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use tempfile::tempdir;
use wallet_tests::{ALICE, Wallet, output};

use super::data::{cli_in, names_in};
use super::{Run, after_mounting, behind, is_root, stocked};

const OLD: &str = "old and longer";

fn get(file: &str) -> [&str; 5] {
    ["get", "file", "db", "-f", file]
}

fn create(path: &Path, mode: u32) {
    fs::write(path, OLD)
        .and_then(|()| fs::set_permissions(path, Permissions::from_mode(mode)))
        .unwrap();
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

pub fn access(path: &Path) -> (u32, u32, u32) {
    let metadata = fs::metadata(path).unwrap();
    (metadata.uid(), metadata.gid(), metadata.mode() & 0o7777)
}

/// Makes it a service's file, which its group reads.
pub fn share(path: &Path) {
    fs::set_permissions(path, Permissions::from_mode(0o640)).unwrap();
    // Only root could still write it, and give its replacement that group.
    if is_root() {
        give_away(path);
    }
}

/// Alice's command, which obeys files' modes even if root runs the tests.
fn unprivileged(wallet: &Wallet, dir: &Path) -> Command {
    let mut command = wallet.cli(ALICE);
    if is_root() {
        command = behind(&["setpriv", "--bounding-set=-dac_override,-fowner,-chown"], &command);
    }
    command.current_dir(dir);
    command
}

fn give_away(path: &Path) {
    let mut command = Command::new(if is_root() { "env" } else { "sudo" });
    output(command.args(["chown", "--no-dereference", "4321:8765"]).arg(path));
}

#[test]
fn a_strangers_link_leads_only_to_what_is_theirs() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let (file, link) = (dir.path().join("file"), dir.path().join("link"));
    symlink("file", &link).unwrap();
    give_away(&link);
    let args = get(link.to_str().unwrap());
    let is_refused = || wallet.unchanged_by(|| wallet.cli(ALICE).refuses(&args, "not theirs"));
    is_refused();
    create(&file, 0o600);
    is_refused();
    assert_eq!(read(&file), OLD);
}

#[test]
fn what_a_stranger_left_in_a_shared_folder_gets_no_secret() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let (file, link) = (dir.path().join("file"), dir.path().join("link"));
    fs::set_permissions(dir.path(), Permissions::from_mode(0o1777)).unwrap();
    create(&file, 0o666);
    symlink("elsewhere", &link).unwrap();
    for path in [&file, &link] {
        give_away(path);
        let args = get(path.to_str().unwrap());
        wallet.unchanged_by(|| wallet.cli(ALICE).refuses(&args, "somebody else's, in a folder"));
    }
    assert_eq!(read(&file), OLD);
    assert_eq!(names_in(dir.path()), ["file", "link"]);
    for _ in 0..2 {
        cli_in(dir.path(), &wallet, ALICE).prints(&get("own"));
    }
}

#[test]
fn a_file_is_replaced_whole_and_keeps_its_owner_and_group() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let (path, backup) = (dir.path().join("db.conf"), dir.path().join("db.conf.bak"));
    let alice = || cli_in(dir.path(), &wallet, ALICE);
    alice().prints(&get("db.conf"));
    assert_eq!((access(&path).2, names_in(dir.path())), (0o600, vec!["db.conf".into()]));

    create(&path, 0o600);
    share(&path);
    let (before, reader) = (access(&path), fs::File::open(&path).unwrap());
    alice().prints(&get("db.conf"));
    assert_eq!((read(&path), access(&path)), ("first".into(), before));
    assert_eq!(std::io::read_to_string(reader).unwrap(), OLD);
    assert_eq!((read(&backup), access(&backup).2), (OLD.into(), 0o600));
    assert_eq!(names_in(dir.path()), ["db.conf", "db.conf.bak"]);

    create(&path, 0o644);
    alice().warns(&get("db.conf"), b"", "had mode 0644, and now has 0640");
    assert_eq!((read(&path), access(&path)), ("first".into(), before));
}

#[test]
fn symbolic_links_are_followed() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let at = |name: &str| dir.path().join(name);
    fs::create_dir(at("etc")).unwrap();
    create(&at("etc/real"), 0o600);
    for (target, link) in
        [("real", "etc/near"), ("etc/near", "far"), ("new", "etc/early"), ("loop", "loop")]
    {
        symlink(target, at(link)).unwrap();
    }
    for (link, target) in [("far", "etc/real"), ("etc/early", "etc/new")] {
        cli_in(dir.path(), &wallet, ALICE).prints(&get(link));
        assert!(at(link).is_symlink());
        assert_eq!(read(at(target)), "first");
    }
    wallet.unchanged_by(|| {
        cli_in(dir.path(), &wallet, ALICE).refuses(&get("loop"), "symbolic links")
    });
}

#[test]
fn hard_links_see_the_new_data_even_of_a_read_only_file() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let (path, other) = (dir.path().join("one"), dir.path().join("other"));
    create(&path, 0o440);
    fs::hard_link(&path, &other).unwrap();
    unprivileged(&wallet, dir.path()).prints(&get("one"));
    assert_eq!((read(&other), access(&other).2), ("first".into(), 0o440));
    assert_eq!(read(dir.path().join("one.bak")), OLD);
}

#[test]
fn a_file_that_cannot_be_opened_is_replaced_with_a_warning() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let path = dir.path().join("theirs");
    create(&path, 0o644);
    give_away(&path);
    unprivileged(&wallet, dir.path()).warns(&get("theirs"), b"", "it is now yours");
    assert_eq!((read(&path), access(&path).2), ("first".into(), 0o600));
    assert_eq!(read(dir.path().join("theirs.bak")), OLD);
}

#[test]
fn extended_attributes_stay() {
    let (wallet, dir) = (stocked(), tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
    let path = dir.path().join("labelled");
    let python = |code: &str| {
        output(
            Command::new("/usr/bin/python3")
                .args(["-c", &format!("import os, sys; {code}")])
                .arg(&path),
        )
    };
    create(&path, 0o600);
    python("os.setxattr(sys.argv[1], 'user.label', b'kept')");
    cli_in(dir.path(), &wallet, ALICE).prints(&get("labelled"));
    assert_eq!(read(&path), "first");
    assert_eq!(python("print(os.getxattr(sys.argv[1], 'user.label').decode())").trim(), "kept");
}

#[test]
fn a_bind_mount_is_written_from_either_side() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let host = dir.path().join("host");
    fs::create_dir(dir.path().join("run")).unwrap();
    create(&dir.path().join("run/secret"), 0o600);
    let mounted = |script: &str| {
        create(&host, 0o640);
        after_mounting(script, dir.path(), &wallet.cli(ALICE))
    };
    let mount = "mount --bind host run/secret";
    for script in [mount, &format!("mount --bind -o ro run run; {mount}")] {
        mounted(script).prints(&get("run/secret"));
        assert_eq!((read(&host), access(&host).2), ("first".into(), 0o640));
    }

    let from_the_host = format!("{mount}; \"$@\"; exec cat run/secret");
    assert_eq!(mounted(&from_the_host).args(get("host")).prints(&["--in-place"]), "first");

    let mut read_only = mounted("mount --bind -o ro host run/secret");
    wallet.unchanged_by(|| read_only.refuses(&get("run/secret"), "Read-only file system"));
    assert_eq!(read(&host), OLD);
}

#[test]
fn a_full_disk_leaves_the_old_data_whole() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    wallet.cli(ALICE).given(&["store", "file", "db"], &super::every_byte());
    for link in ["true", "ln small/file small/link"] {
        let script = format!(
            "mkdir -p small; mount -t tmpfs -o size=128k tmpfs small; umask 077; echo old > small/file
             {link}; \"$@\" 2>&1 || exec cat small/file"
        );
        let said =
            after_mounting(&script, dir.path(), &wallet.cli(ALICE)).prints(&get("small/file"));
        assert!(said.contains("No space left") && said.ends_with("\nold\n"), "{said}");
    }
}
