//! Every relative link in the Markdown files leads to a file, and to a heading if it names one.

use std::fs;
use std::path::{Path, PathBuf};

use wallet_tests::repo_path;

use super::pages;

#[test]
fn every_link_resolves() {
    let pages = pages(&repo_path(""));
    assert!(pages.iter().any(|page| page.ends_with("docs/reference/sql.md")), "{pages:?}");
    let problems: Vec<_> = pages
        .iter()
        .flat_map(|page| broken(page).into_iter().map(|to| format!("{}: {to}", page.display())))
        .collect();
    assert!(problems.is_empty(), "broken links:\n{}", problems.join("\n"));
}

#[test]
fn the_index_lists_every_page() {
    let (docs, index) = (repo_path("docs"), repo_path("docs/README.md"));
    let listed: Vec<PathBuf> = targets(&index).iter().map(|target| docs.join(target)).collect();
    for page in pages(&docs) {
        assert!(page == index || listed.contains(&page), "the index lacks {}", page.display());
    }
}

#[test]
fn a_broken_link_is_caught() {
    let dir = tempfile::tempdir().unwrap();
    let page = dir.path().join("page.md");
    let other = "## Wallet's `key_file`, 0.1.0\n```sh\n# comment\n```\n";
    fs::write(dir.path().join("other.md"), other).unwrap();
    let text = "# Top\n[a](other.md#wallets-key_file-010) [b](#top) [c](https://example.com) [d](.)
        [e](gone.md) [f](other.md#top) [g\ng](#gone) [h](other.md#comment) `[i](code.md)`
        ```\n[j](code.md)\n```";
    fs::write(&page, text).unwrap();
    assert_eq!(broken(&page), ["gone.md", "other.md#top", "#gone", "other.md#comment"]);
}

fn broken(page: &Path) -> Vec<String> {
    let resolves = |target: &str| {
        let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
        let path = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
        path.exists() && (anchor.is_empty() || anchors(&path).iter().any(|name| name == anchor))
    };
    targets(page).into_iter().filter(|target| !resolves(target)).collect()
}

/// Where a page's relative links lead.
fn targets(page: &Path) -> Vec<String> {
    let outside_code: String = prose(page).split('`').step_by(2).collect();
    let targets = outside_code.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    targets.filter(|target| !target.contains("://")).map(str::to_owned).collect()
}

/// The anchors that GitHub makes of a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let text = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        text.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}
