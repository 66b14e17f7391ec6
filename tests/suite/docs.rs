//! Runs the `sql` blocks of README.md and docs/*.md through psql.
//!
//! Each page runs in order, as the superuser, on a cluster of its own. Comments after a statement
//! say what it must do, and any error that is not announced fails the page:
//!
//! ```sql
//! SELECT 1 + 1;
//! -- => 2
//! SELECT 1 / 0;
//! -- ERROR:  division by zero
//! ```

use std::fs;

use wallet_tests::{Cluster, Database, repo_path, transcript};

#[test]
fn the_readme_runs() {
    let page = fs::read_to_string(repo_path("README.md")).expect("README.md is readable");
    assert!(!block_lines(&page, "sql").is_empty(), "README.md has no SQL");
    let problems = check(&page);
    assert!(problems.is_empty(), "README.md:\n{}", problems.join("\n"));
}

#[test]
fn every_page_of_the_docs_runs() {
    let mut problems = Vec::new();
    for entry in fs::read_dir(repo_path("docs")).expect("docs/ is readable") {
        let path = entry.unwrap().path();
        // That page needs a domain, so its own test runs it.
        if path.extension().is_some_and(|extension| extension == "md")
            && !path.ends_with("active-directory.md")
        {
            println!("running {}", path.display());
            for problem in check(&fs::read_to_string(&path).unwrap()) {
                problems.push(format!("{}, {problem}", path.display()));
            }
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn a_page_that_misleads_is_caught() {
    let page = r"```sql
CREATE ROLE reader LOGIN;
\c - reader
SELECT user, $$;

$$;
-- => reader
SELECT 1 / 0;
-- ERROR:  division by zero
SELECT 'only in the query' IS NULL;
-- => only in the query
SELECT 1; -- ERROR:  none
SELECT 1 / 0;
-- ERROR:  another error
SELECT 1 / 0;
```
```text
not SQL;
```";
    let problems = check(page);
    let places = problems.iter().filter_map(|text| text.split(':').next());
    assert_eq!(
        places.collect::<Vec<_>>(),
        ["line 10", "line 12", "line 13", "line 15"],
        "{problems:#?}"
    );
}

/// A line of SQL, what psql printed on reading it, and what the comments after it promise.
#[derive(Default)]
struct Step<'a> {
    line_number: usize,
    output: String,
    error: Option<&'a str>,
    results: Vec<&'a str>,
}

impl Step<'_> {
    fn problem(&self) -> Option<String> {
        let printed = |text: &str| squeeze(&self.output).contains(&squeeze(text));
        let failed = self.output.lines().any(is_error);
        let expected = match self.error {
            Some(text) if !(failed && printed(text)) => format!("the error {text:?}"),
            None if failed => "no error".to_owned(),
            _ => format!("{:?}", self.results.iter().find(|text| !printed(text))?),
        };
        let (number, output) = (self.line_number, &self.output);
        Some(format!("line {number}: expected {expected}, got:\n{output}"))
    }
}

fn check(page: &str) -> Vec<String> {
    if block_lines(page, "sql").is_empty() {
        return Vec::new();
    }
    check_in(&Database::on(&Cluster::new()), page)
}

pub fn check_in(database: &Database, page: &str) -> Vec<String> {
    let lines = block_lines(page, "sql");
    let mut psql = database.command("psql");
    // Without headings, a column's name cannot pass for its value.
    psql.args(["--no-psqlrc", "--echo-all", "--tuples-only", "--file=-"]);
    let script: String = lines.iter().map(|(_, line)| format!("{line}\n")).collect();
    let printed = transcript(psql, &script);
    steps(&lines, &printed).iter().filter_map(Step::problem).collect()
}

/// The numbered lines inside a page's blocks of one language.
pub fn block_lines<'a>(page: &'a str, wanted: &str) -> Vec<(usize, &'a str)> {
    let mut is_inside = false;
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(page.lines()) {
        if let Some(language) = line.trim().strip_prefix("```") {
            is_inside = language == wanted;
        } else if is_inside {
            lines.push((number, line));
        }
    }
    lines
}

/// psql echoes each line as it reads it, so what lies between two echoes is the first's output.
fn steps<'a>(lines: &[(usize, &'a str)], printed: &str) -> Vec<Step<'a>> {
    let mut unread = lines.iter().filter(|(_, line)| !line.is_empty()).peekable();
    let mut steps = vec![Step::default()];
    for text in printed.lines() {
        let echoed = unread.next_if(|(_, line)| *line == text);
        if let Some(&(line_number, line)) = echoed
            && !line.trim_start().starts_with("--")
        {
            steps.push(Step { line_number, ..Step::default() });
        }
        let step = steps.last_mut().expect("there is a first step");
        match echoed {
            None => step.output += &format!("{text}\n"),
            Some((_, line)) => {
                if let Some((_, result)) = line.split_once("-- =>") {
                    step.results.push(result.trim());
                } else if let Some((_, error)) = line.split_once("-- ERROR:") {
                    step.error = Some(error.trim());
                }
            }
        }
    }
    assert_eq!(unread.next(), None, "psql skipped a line:\n{printed}");
    steps
}

/// Whether a line of psql's output reports its own error or the server's.
fn is_error(line: &str) -> bool {
    let levels = [": ERROR:", ": FATAL:", ": error:"];
    line.starts_with("psql:") && levels.iter().any(|level| line.contains(level))
}

/// Drops the padding of psql's columns.
fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
