//! Errors as a client meets them: a SQLSTATE, a message, and perhaps a detail and a hint.

use pgrx::PgSqlErrorCode as Code;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Error {
    code: Code,
    pub message: String,
    pub detail: Option<String>,
    pub hint: Option<String>,
}

macro_rules! constructors {
    ($($name:ident => $code:ident,)*) => {$(
        pub fn $name(message: impl Into<String>) -> Self {
            Self { code: Code::$code, message: message.into(), detail: None, hint: None }
        }
    )*};
}

impl Error {
    constructors! {
        not_authorized => ERRCODE_INSUFFICIENT_PRIVILEGE,
        not_found => ERRCODE_UNDEFINED_OBJECT,
        exists => ERRCODE_DUPLICATE_OBJECT,
        invalid => ERRCODE_INVALID_PARAMETER_VALUE,
        login_refused => ERRCODE_INVALID_AUTHORIZATION_SPECIFICATION,
        needs_primary => ERRCODE_READ_ONLY_SQL_TRANSACTION,
        wrong_state => ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
        in_use => ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST,
        dangling => ERRCODE_FOREIGN_KEY_VIOLATION,
        unsupported => ERRCODE_FEATURE_NOT_SUPPORTED,
        past_limit => ERRCODE_PROGRAM_LIMIT_EXCEEDED,
        external => ERRCODE_EXTERNAL_ROUTINE_EXCEPTION,
        unconfigured => ERRCODE_CONFIG_FILE_ERROR,
        corrupt => ERRCODE_DATA_CORRUPTED,
        must_retry => ERRCODE_T_R_SERIALIZATION_FAILURE,
        cancelled => ERRCODE_QUERY_CANCELED,
    }

    pub fn is_login_refused(&self) -> bool {
        self.code == Code::ERRCODE_INVALID_AUTHORIZATION_SPECIFICATION
    }

    pub fn is_not_found(&self) -> bool {
        self.code == Code::ERRCODE_UNDEFINED_OBJECT
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn raise(self) -> ! {
        crate::pg::report::raise(self.code, self.message, self.detail, self.hint)
    }
}
