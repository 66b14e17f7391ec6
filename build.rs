//! Hands the files of `sql/install.list` to pgrx, so that `cargo pgrx` writes the same install
//! script as `scripts/install-files.sh`.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=sql/install.list");
    let sql = Path::new(&env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it")).join("sql");
    let list = fs::read_to_string(sql.join("install.list")).expect("cannot read sql/install.list");
    let files: Vec<&str> = list
        .lines()
        .filter_map(|line| line.split('#').next().map(str::trim))
        .filter(|file| !file.is_empty())
        .collect();

    let mut code = String::new();
    for (index, file) in files.iter().enumerate() {
        let path = sql.join(file);
        assert!(path.is_file(), "sql/install.list names {file}, which is missing");
        let place = match index {
            0 => "bootstrap".to_owned(),
            _ if index + 1 == files.len() => "finalize".to_owned(),
            _ => format!("requires = [{:?}]", name(files[index - 1])),
        };
        code +=
            &format!("pgrx::extension_sql_file!({path:?}, name = {:?}, {place});\n", name(file));
    }

    let out = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("install_script.rs");
    fs::write(out, code).expect("cannot write to OUT_DIR");
}

/// pgrx makes an identifier of it.
fn name(file: &str) -> String {
    file.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
}
