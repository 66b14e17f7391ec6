//! `krb5-regex`: principals that a pattern matches. Matching takes linear time.

use std::rc::Rc;

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};

use super::{Link, Question, Scheme, regex_dialect};
use crate::cache::{Cache, Watch};
use crate::config;
use crate::error::{Error, Result};
use crate::pg::report;

pub const SCHEME: Scheme =
    Scheme { name: "krb5-regex", is_local: true, allows_spaces: false, validate, verify };

const LARGEST_PROGRAM: usize = 4 << 20;
const SEARCH_MEMORY: usize = 64 << 10;

thread_local! {
    /// By pattern, so it outlives changes to the ACLs.
    static COMPILED: Cache<String, Rc<Regex>> = Cache::default();
}

fn parse(pattern: &str) -> Result<Hir> {
    regex_dialect::parse(pattern).map_err(|reason| {
        Error::invalid(format!("invalid ACL identifier {pattern} for krb5-regex: {reason}"))
            .hint("Look-around, backreferences and other Perl-only syntax are not supported.")
    })
}

fn compile(pattern: &str, syntax: &Hir) -> Result<Regex> {
    let limits = Regex::config()
        .nfa_size_limit(Some(LARGEST_PROGRAM))
        .hybrid_cache_capacity(SEARCH_MEMORY)
        .dfa(false);
    Regex::builder().configure(limits).build_from_hir(syntax).map_err(|_| {
        Error::past_limit(format!(
            "invalid ACL identifier {pattern} for krb5-regex: the pattern is too large"
        ))
        .hint("Use smaller repetition counts.")
    })
}

fn validate(pattern: &str) -> Result<Link> {
    let syntax = parse(pattern)?;
    compile(pattern, &syntax)?;
    let properties = syntax.properties();
    if !properties.look_set_prefix().contains(Look::Start)
        || !properties.look_set_suffix().contains(Look::End)
    {
        report::warn(
            format!(
                "pattern {pattern} is not anchored, so it grants to any principal that contains a match"
            ),
            "Begin each alternative with ^ and end it with \\z.",
        );
    }
    Ok(Link::default())
}

/// A manager or an issuer chooses all that follows a namespace's prefix, and could end it with
/// `@EXAMPLE.COM`. So the match must need the prefix, which the pattern spells out, or need nothing else.
fn matches(regex: &Regex, pattern: &str, principal: &str) -> bool {
    let is_meant = |prefix: &str| {
        let mut other: Vec<char> = prefix.chars().collect();
        let last = other.len() - 2;
        other[last] = if other[last] == 'q' { 'z' } else { 'q' };
        let elsewhere = String::from_iter(other) + &principal[prefix.len()..];
        pattern.replace('\\', "").contains(prefix) && !regex.is_match(&elsewhere)
            || regex.is_match(prefix)
    };
    regex.is_match(principal) && config::namespace_of(principal).is_none_or(is_meant)
}

fn verify(pattern: &str, question: &Question<'_>) -> Result<bool> {
    if let Some(regex) = COMPILED.with(|compiled| compiled.find(pattern)) {
        return Ok(matches(&regex, pattern, question.principal));
    }
    let regex = Rc::new(compile(pattern, &parse(pattern)?)?);
    let bytes = pattern.len() + regex.memory_usage() + SEARCH_MEMORY;
    COMPILED
        .with(|compiled| compiled.keep(pattern.to_owned(), Rc::clone(&regex), bytes, Watch::new()));
    Ok(matches(&regex, pattern, question.principal))
}
