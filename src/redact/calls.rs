//! Finding the calls that take secrets in a statement, and which tokens are their arguments.
//!
//! No token is kept. What needs a look ahead reads the tokens again, a fixed number of times.

use super::lexer::{Code, Kind, Name, Token};
use super::secret_functions::{Rules, SecretFunction, is_table};

/// Any further prepared statement in one text is presumed to take a secret.
const MOST_PREPARED: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Go by the calls that the text shows.
    Calls,
    /// A secret is known to be somewhere in it.
    Everything,
    /// The same, in the body of a block or function, which is looked into no further.
    Body,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Elsewhere,
    /// An argument that is no secret, such as an object's name.
    Open,
    Secret,
}

#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// Whether the SQL may take a secret, as a literal or not.
    pub carries: bool,
    /// Whether any literal or parameter may be one.
    pub is_indirect: bool,
    /// A bit for each secret parameter. The last stands for all higher numbers too.
    parameters: u128,
}

impl Findings {
    pub fn hides_parameter(&self, number: usize) -> bool {
        self.is_indirect || self.parameters & bit(number) != 0
    }

    pub fn add(&mut self, other: Self) {
        self.carries |= other.carries;
        self.is_indirect |= other.is_indirect;
        self.parameters |= other.parameters;
    }
}

fn bit(number: usize) -> u128 {
    1 << number.min(127)
}

/// Of a parameter such as `$3`.
pub fn parameter_number(name: &[u8]) -> usize {
    let digits = name.iter().filter(|byte| byte.is_ascii_digit());
    digits.fold(0, |sum, digit| sum.saturating_mul(10).saturating_add(usize::from(digit - b'0')))
}

type Visit<'v, 'a> = &'v mut dyn FnMut(Token<'a>, Place);

/// Reads the statements of one text, in order.
pub struct Reader<'r> {
    rules: &'r Rules<'r>,
    reach: Reach,
    /// Whether each prepared statement that has come up takes a secret.
    prepared: Vec<(Name, bool)>,
    is_full: bool,
}

impl<'r> Reader<'r> {
    pub fn new(rules: &'r Rules<'r>, reach: Reach) -> Self {
        Self { rules, reach, prepared: Vec::new(), is_full: false }
    }

    /// Reads to the end of the statement, and shows `visit` the tokens that matter.
    pub fn read<'a>(&mut self, code: &mut Code<'a>, visit: Visit<'_, 'a>) -> Findings {
        let mut found = Findings { is_indirect: self.reach != Reach::Calls, ..Findings::default() };
        // The latest is last.
        let mut seen = [Token::default(); 3];
        while let Some(token) = code.next() {
            visit(token, Place::Elsewhere);
            if let [b'('] = token.text {
                found.is_indirect |= is_escaped_name(&seen);
                if let Some(function) = self.callee(&seen) {
                    read_call(code, function, &mut found, visit);
                }
            } else if token.is_string() {
                found.is_indirect |= self.rules.has_call(token.text);
            } else if token.is_name() && seen[2].is(".") && seen[1].name().bytes() == b"wallet" {
                found.is_indirect |= is_table(token.name().bytes());
            }
            seen = [seen[1], seen[2], token];
        }
        // A prepared statement may hold its secret, and take no arguments.
        found.carries |= self.executes_carrier(&seen) == Some(true) || found.is_indirect;
        found
    }

    /// Takes note of a statement that has been read, in case it is a `PREPARE`.
    pub fn remember(&mut self, mut code: Code<'_>, carries: bool) {
        if code.next().is_some_and(|first| first.is("prepare"))
            && let Some(name) = code.next()
            && let Some(known) = self.prepared(name.name(), |_| carries)
        {
            *known = carries;
        }
    }

    fn prepared(&mut self, name: Name, carries: impl FnOnce(&Name) -> bool) -> Option<&mut bool> {
        if let Some(at) = self.prepared.iter().position(|(known, _)| *known == name) {
            return Some(&mut self.prepared[at].1);
        }
        self.is_full |= self.prepared.len() == MOST_PREPARED;
        if self.is_full || self.prepared.try_reserve(1).is_err() {
            self.is_full = true;
            return None;
        }
        self.prepared.push((name, carries(&name)));
        self.prepared.last_mut().map(|(_, carries)| carries)
    }

    fn callee(&mut self, seen: &[Token<'_>; 3]) -> Option<SecretFunction> {
        match self.executes_carrier(seen) {
            Some(carries) => carries.then_some(SecretFunction::OF_ANY_ARGUMENT),
            None if seen[2].is_name() => self.rules.function(seen[2].name().bytes()),
            None => None,
        }
    }

    /// `None` unless the last token is the name in an `EXECUTE`. In a body, that word runs a string.
    fn executes_carrier(&mut self, [_, before, name]: &[Token<'_>; 3]) -> Option<bool> {
        let is_harmless = self.rules.is_harmless;
        (before.is("execute") && name.is_name() && self.reach != Reach::Body).then(|| {
            self.prepared(name.name(), |name| !is_harmless(name)).is_none_or(|carries| *carries)
        })
    }
}

/// A name that is spelt with Unicode escapes may be any function's.
fn is_escaped_name([first, second, last]: &[Token<'_>; 3]) -> bool {
    last.kind == Kind::UnicodeName && last.text.contains(&b'\\')
        || first.kind == Kind::UnicodeName && second.is("uescape")
}

/// Reads from a call's opening parenthesis to its closing one.
fn read_call<'a>(
    code: &mut Code<'a>,
    function: SecretFunction,
    found: &mut Findings,
    visit: Visit<'_, 'a>,
) {
    found.carries = true;
    let is_whole = arguments(&mut code.clone()).take(function.least).count() == function.least;
    let open = if is_whole { function.open } else { 0 };
    for (position, argument) in arguments(code).enumerate() {
        let mut ahead = argument.clone();
        match [(); 4].map(|()| ahead.next()) {
            [Some(only), None, ..] if position < open => visit(only, Place::Open),
            [Some(value), Some(cast), Some(_), None] if position < open && cast.is("::") => {
                visit(value, Place::Open);
            }
            [_, None, ..] => read_secret(argument, true, found, visit),
            [_, Some(arrow), Some(_), None] => read_secret(argument, arrow.is("=>"), found, visit),
            _ => read_secret(argument, false, found, visit),
        }
    }
}

fn arguments<'a>(code: &mut Code<'a>) -> impl Iterator<Item = Code<'a>> {
    let mut has_more = true;
    std::iter::from_fn(move || {
        if !std::mem::take(&mut has_more) {
            return None;
        }
        let (start, mut end, mut depth) = (code.at, code.at, 0usize);
        for token in code.by_ref() {
            match token.text {
                [b'(' | b'['] => depth += 1,
                [b')' | b']' | b','] if depth == 0 => {
                    has_more = token.is(",");
                    break;
                }
                [b')' | b']'] => depth -= 1,
                _ => {}
            }
            end = token.end();
        }
        Some(Code { sql: &code.sql[..end], at: start, ..*code })
    })
}

/// If `is_lone`, the value is one token, and a name may be a secret in the wrong kind of quotes.
fn read_secret<'a>(argument: Code<'a>, is_lone: bool, found: &mut Findings, visit: Visit<'_, 'a>) {
    let (mut tokens, mut before) = (argument.peekable(), Token::default());
    while let Some(token) = tokens.next() {
        let after = tokens.peek();
        if token.kind == Kind::Parameter {
            found.parameters |= bit(parameter_number(token.text));
        }
        if !token.is_name() || is_lone && after.is_none() {
            visit(token, Place::Secret);
        }
        found.is_indirect |= token.is_name() && may_be_variable(&before, &token, after);
        before = token;
    }
}

fn may_be_variable(before: &Token<'_>, name: &Token<'_>, after: Option<&Token<'_>>) -> bool {
    let is_one_of = |token: &Token<'_>, choices: &[&str]| choices.iter().any(|text| token.is(text));
    !(is_one_of(name, &["null", "true", "false", "as"])
        || after.is_some_and(|after| is_one_of(after, &["(", "=>", ":=", "."]))
        || is_one_of(before, &["::", "as"]))
}
