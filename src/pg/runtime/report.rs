//! Errors, warnings and log lines.

use pgrx::pg_sys::panic::ErrorReport;
use pgrx::{PgLogLevel, PgSqlErrorCode};

pub const ORIGIN: &str = "wallet_ext";

/// Keeps Rust backtraces out of what clients see, and their cost out of every refusal.
pub fn silence_panics() {
    std::panic::set_hook(Box::new(|_| {}));
}

pub fn raise(
    code: PgSqlErrorCode,
    message: String,
    detail: Option<String>,
    hint: Option<String>,
) -> ! {
    let mut report = ErrorReport::new(code, message, ORIGIN);
    if let Some(detail) = detail {
        report = report.set_detail(detail);
    }
    if let Some(hint) = hint {
        report = report.set_hint(hint);
    }
    std::panic::resume_unwind(Box::new(report))
}

/// For what only a change to the extension's own tables, behind its back, can bring about.
pub fn altered(what: String) -> ! {
    raise(
        PgSqlErrorCode::ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
        format!("the wallet's tables are not as this library expects: {what}"),
        None,
        Some("Run ALTER EXTENSION wallet_ext UPDATE, or undo any change to schema wallet.".into()),
    )
}

pub fn warn(message: impl Into<String>, hint: impl Into<String>) {
    ErrorReport::new(PgSqlErrorCode::ERRCODE_WARNING, message.into(), ORIGIN)
        .set_hint(hint.into())
        .report(PgLogLevel::WARNING);
}

/// Whether `log_min_messages` lets through what `log` writes.
pub fn is_log_kept() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { pgrx::pg_sys::log_min_messages <= PgLogLevel::ERROR as i32 }
}

/// Writes to the server's log, and never to the client.
pub fn notice(message: String) {
    pgrx::notice!("{message}");
}

pub fn log(message: String) {
    ErrorReport::new(PgSqlErrorCode::ERRCODE_SUCCESSFUL_COMPLETION, message, ORIGIN)
        .report(PgLogLevel::LOG_SERVER_ONLY);
}
