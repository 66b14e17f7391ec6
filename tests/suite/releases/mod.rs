//! What each version promised stays true. tests/releases/README.md says how to change it.

mod dumps;
mod in_place;
pub mod sample;
pub mod surface;

use std::fs;
use std::path::PathBuf;

use wallet_tests::{Cluster, repo_path};

const CURRENT: &str = env!("CARGO_PKG_VERSION");

/// One version's folder in tests/releases/.
struct Record {
    version: String,
}

impl Record {
    fn current() -> Self {
        Self { version: CURRENT.to_owned() }
    }

    fn all() -> Vec<Self> {
        let records: Vec<_> = fs::read_dir(repo_path("tests/releases"))
            .unwrap()
            .map(Result::unwrap)
            .filter(|entry| entry.path().is_dir())
            .map(|entry| Self { version: entry.file_name().into_string().unwrap() })
            .collect();
        assert!(records.iter().any(|record| record.version == "0.1.0"), "0.1.0's record is gone");
        records
    }

    fn dir(&self) -> PathBuf {
        repo_path("tests/releases").join(&self.version)
    }

    fn is_released(&self) -> bool {
        self.dir().join("SHA256SUMS").exists()
    }

    #[track_caller]
    fn read(&self, file: &str) -> String {
        let path = self.dir().join(file);
        fs::read_to_string(&path)
            .unwrap_or_else(|error| panic!("{}: {error}\n{}", path.display(), advice()))
    }

    fn write(&self, file: &str, contents: &str) {
        assert!(!self.is_released(), "{}", advice());
        fs::create_dir_all(self.dir()).unwrap();
        fs::write(self.dir().join(file), contents).unwrap();
    }
}

/// What to do about a change to the SQL.
fn advice() -> String {
    if Record::current().is_released() {
        format!(
            "{CURRENT} is released. Raise the version, write sql/wallet_ext--{CURRENT}--NEW.sql and \
             run `make snapshot`, as tests/releases/README.md says."
        )
    } else {
        format!("If the change is meant, run `make snapshot` and commit tests/releases/{CURRENT}.")
    }
}

#[test]
#[ignore = "make snapshot runs it"]
fn regenerate() {
    let record = Record::current();
    dumps::record(&record, &sample::fill(&Cluster::new()));
    surface::record(&record);
}
