//! Who is calling.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::pg::signal::{Cached, Signal};
use crate::pg::time::Timestamp;
use crate::pg::transaction::Local;
use crate::pg::{self, Actor, Oid, connection, db, roles};
use crate::{config, input};

#[derive(Clone)]
pub struct Caller {
    pub principal: String,
    pub host: String,
    /// Who is acting on the principal's behalf.
    pub via: Option<String>,
    /// False while acting as someone else, and for code that runs with a lesser role's rights.
    pub is_superuser: bool,
    /// The scope of the session, which limits the role assignments that count.
    pub context: Option<i32>,
    /// Whoever became this user, and must be allowed all that this user does.
    pub limit: Option<Rc<Caller>>,
    /// The front end that is acting as this principal, for as long as it may.
    pub delegate: Option<Rc<Caller>>,
    /// The session that proves this principal, for as long as it holds.
    pub session: Option<Rc<Session>>,
    /// The token that proves this principal, for as long as it holds.
    pub token: Option<Rc<Token>>,
    pub lifetime: Lifetime,
}

/// How long a connection keeps an identity that it has assumed.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Lifetime {
    #[default]
    Transaction,
    Connection,
}

/// A user's id, and when their password was last set or cleared.
pub type Account = (i32, Option<Timestamp>);

/// The type and key of a scope.
#[derive(Clone)]
pub struct Context {
    pub kind: String,
    pub key: Option<String>,
}

#[derive(Clone)]
pub struct Session {
    pub id: String,
    pub username: String,
    /// As it was when the session was created.
    pub account: Option<Account>,
    pub method: String,
    pub login: Context,
    pub context: Context,
    /// The statement in which this connection last renewed it, and until when.
    pub renewed: Cell<Option<(Timestamp, Timestamp)>>,
}

/// A token that has verified.
pub struct Token {
    pub principal: String,
    pub expires: Timestamp,
    pub kind: TokenKind,
}

pub enum TokenKind {
    /// `depth` counts the tokens that it descends from.
    Own { id: i64, hash: [u8; 32], depth: usize },
    /// `claims` is JSON.
    Jwt { issuer: i32, claims: String },
}

/// A principal, as far as ACLs, rules and privileges care.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub principal: &'a str,
    pub context: Option<i32>,
}

impl Caller {
    pub fn new(principal: String, host: String) -> Self {
        let (via, context, limit, delegate, session, token, lifetime) = Default::default();
        Self {
            principal,
            host,
            via,
            is_superuser: false,
            context,
            limit,
            delegate,
            session,
            token,
            lifetime,
        }
    }

    /// The caller, then each one who became them. All of them must be allowed.
    pub fn personas(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |caller| caller.limit.as_deref())
    }

    pub fn open_session(&self) -> Option<&Session> {
        self.personas().find_map(|persona| persona.session.as_deref())
    }

    /// Whether both are one person with the same rights, so that either may see what the other did.
    pub fn is_same_as(&self, other: &Self) -> bool {
        fn traits(persona: &Caller) -> (&str, Option<&str>, bool, Option<&str>) {
            let session = persona.session.as_ref().map(|session| &*session.id);
            (&persona.principal, persona.via.as_deref(), persona.is_superuser, session)
        }
        std::ptr::eq(self, other) || self.personas().map(traits).eq(other.personas().map(traits))
    }

    /// The prefix of the namespace of the first persona that is in one.
    pub fn namespace(&self) -> Option<&str> {
        self.personas().find_map(|persona| config::namespace_of(&persona.principal))
    }

    /// Whether the history would name both alike.
    pub fn has_name_of(&self, other: &Self) -> bool {
        (&self.principal, &self.via) == (&other.principal, &other.via)
    }

    /// Whether both began as one principal, whomever either has become since.
    pub fn shares_login_with(&self, other: &Self) -> bool {
        let first = self.personas().last().zip(other.personas().last());
        first.is_some_and(|(one, other)| one.has_name_of(other))
    }

    /// Someone who became the principal is not the principal.
    pub fn is_only(&self, principal: &str) -> bool {
        self.personas().all(|persona| persona.principal == principal)
    }

    pub fn subject(&self) -> Subject<'_> {
        Subject { principal: &self.principal, context: self.context }
    }

    /// Answers a question about a principal. About the caller, it must hold for every persona.
    pub fn asks_about(&self, principal: &str, mut holds: impl FnMut(Subject<'_>) -> bool) -> bool {
        if principal == self.principal {
            self.personas().all(|persona| holds(persona.subject()))
        } else {
            holds(Subject { principal, context: None })
        }
    }
}

/// A session role, and who it is.
type Login = RefCell<Option<(Oid, Rc<Caller>)>>;

thread_local! {
    static FOR_TRANSACTION: Local<Rc<Caller>> = const { Local::unset() };
    static FOR_CONNECTION: RefCell<Option<Rc<Caller>>> = const { RefCell::new(None) };
    /// Not a `LazyCell`, which one cancelled statement would poison.
    static CLIENT_HOST: OnceCell<String> = const { OnceCell::new() };
    /// The last session role that had a principal: for its own code, and for a lesser role's.
    static LOGGED_IN: Cached<[Login; 2]> =
        const { Cached::until_any(&[Signal::Users, Signal::Config]) };
}

pub fn current() -> Result<Rc<Caller>> {
    assumed().map_or_else(of_connection, Ok)
}

/// Whom the connection is acting as, if not whoever logged in. No setting holds it, so none can forge it.
pub fn assumed() -> Option<Rc<Caller>> {
    FOR_TRANSACTION.with(Local::get).or_else(|| FOR_CONNECTION.with_borrow(Clone::clone))
}

pub fn assume(caller: Rc<Caller>) {
    match caller.lifetime {
        Lifetime::Transaction => FOR_TRANSACTION.with(|assumed| assumed.set(caller)),
        Lifetime::Connection => FOR_CONNECTION.set(Some(caller)),
    }
}

/// For work that `caller` left for the commit. If it raises an error, the abort restores the caller.
pub fn at_commit_as<T>(caller: Rc<Caller>, work: impl FnOnce() -> T) -> T {
    let before = FOR_TRANSACTION.with(Local::get);
    FOR_TRANSACTION.with(|assumed| assumed.set(caller));
    let result = work();
    FOR_TRANSACTION.with(|assumed| match before {
        Some(before) => assumed.set(before),
        None => assumed.clear(),
    });
    result
}

/// No rollback undoes this.
pub fn detach() {
    FOR_TRANSACTION.with(Local::clear);
    FOR_CONNECTION.take();
}

/// Whoever logged in, whomever they may be acting as.
pub fn of_connection() -> Result<Rc<Caller>> {
    if connection::is_parallel_worker() {
        return Err(Error::wrong_state("a parallel worker has no wallet identity")
            .hint("Mark the function that calls the wallet PARALLEL RESTRICTED or UNSAFE."));
    }
    let (role, logins) =
        (connection::session_role(), LOGGED_IN.with(|known| known.get(Default::default)));
    let login = &logins[usize::from(connection::runs_as_lesser_role())];
    if let Some((_, caller)) = login.borrow().as_ref().filter(|known| known.0 == role) {
        return Ok(Rc::clone(caller));
    }
    let caller = of_role(role)?;
    login.replace(Some((role, Rc::clone(&caller))));
    Ok(caller)
}

fn of_role(role: Oid) -> Result<Rc<Caller>> {
    let is_superuser = connection::is_superuser();
    let principal = match connection::kerberos_principal() {
        // Replacing bad bytes would make two principals look alike.
        Some(bytes) => String::from_utf8(bytes)
            .map_err(|_| Error::login_refused("the Kerberos principal is not UTF-8"))?,
        None if !is_superuser && config::current().policies.require_gssapi => {
            return Err(Error::login_refused("this wallet requires a Kerberos login")
                .detail("The policy require_gssapi is on, and this connection did not authenticate with GSSAPI."));
        }
        None => linked_user(role_name(role)?),
    };
    input::name("principal", &principal)?;
    Ok(Rc::new(Caller { is_superuser, ..Caller::new(principal, client_host()) }))
}

/// The client's IP address, or `localhost` for a Unix socket.
fn client_host() -> String {
    let address = || db::row::<Option<String>>("SELECT host(inet_client_addr())", &[]).flatten();
    CLIENT_HOST.with(|host| {
        host.get_or_init(|| address().unwrap_or_else(|| "localhost".to_owned())).clone()
    })
}

fn role_name(role: Oid) -> Result<String> {
    roles::name(role).ok_or_else(|| Error::login_refused("the session's role has been dropped"))
}

/// The user that a role is linked to, or else the role's own name.
fn linked_user(role: String) -> String {
    db::row("SELECT us_name FROM wallet.users WHERE us_db_role = $1", &[&role]).unwrap_or(role)
}

/// Whom to name in the record of a refusal, when the connection has no principal.
pub fn unproven() -> Caller {
    let role = role_name(connection::session_role()).unwrap_or_default();
    Caller::new(input::tamed(&role, input::MAX_CHARACTERS), client_host())
}

/// Lasts until the transaction ends. The caller of this has checked that `delegate` may do it.
pub fn act_as(delegate: Rc<Caller>, principal: &str, host: Option<&str>) {
    let caller = Caller::new(principal.to_owned(), host.unwrap_or(&delegate.host).to_owned());
    let via = Some(delegate.principal.clone());
    assume(Rc::new(Caller { via, delegate: Some(delegate), ..caller }));
}

/// Whether the running code is another user's, such as a materialized view that the caller is
/// refreshing. It must not see with the caller's eyes.
pub fn is_borrowed() -> bool {
    connection::in_restricted_operation()
        && pg::actor() != Actor::Hook
        && connection::current_role() != connection::session_role()
}
