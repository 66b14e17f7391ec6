//! The set of keys that a policy lets through: as an array, and as something quick to search.

use foldhash::HashSet;
use pgrx::pg_sys::{self, Datum, FunctionCallInfo, Oid};
use pgrx::{Internal, IntoDatum, PgSqlErrorCode, Uuid, pg_guard};

use super::memory;

/// An argument that is declared `anyelement` in SQL.
pub type AnyElement = Internal;
/// A result that is declared `anyarray` in SQL.
pub type AnyArray = Internal;

/// The types of column that can hold a key.
#[derive(Clone, Copy)]
pub enum KeyType {
    Smallint,
    Integer,
    Bigint,
    Uuid,
    Text,
    /// Its padding is no part of the key.
    Char,
}

impl KeyType {
    pub fn of(sql_type: Oid) -> Option<Self> {
        match sql_type {
            pg_sys::INT2OID => Some(Self::Smallint),
            pg_sys::BPCHAROID => Some(Self::Char),
            pg_sys::INT4OID => Some(Self::Integer),
            pg_sys::INT8OID => Some(Self::Bigint),
            pg_sys::UUIDOID => Some(Self::Uuid),
            pg_sys::TEXTOID => Some(Self::Text),
            _ => None,
        }
    }

    /// `call` must be the one that PostgreSQL passed to the entry point.
    pub fn of_argument(call: FunctionCallInfo, index: i32) -> Self {
        // SAFETY: `call` is live, and an unknown type comes back as invalid.
        Self::of(unsafe { pg_sys::get_fn_expr_argtype((*call).flinfo, index) }).unwrap_or_else(
            || {
                let message = "a key must be an integer type, uuid, text or char".to_owned();
                super::report::raise(
                    PgSqlErrorCode::ERRCODE_INVALID_PARAMETER_VALUE,
                    message,
                    None,
                    None,
                )
            },
        )
    }

    /// The keys that are exactly how PostgreSQL prints a value, so that `07` is never row 7's.
    pub fn array(self, keys: &[String]) -> AnyArray {
        fn numbers<T: std::str::FromStr>(keys: &[String]) -> Vec<T> {
            let is_plain = |key: &&String| {
                *key == "0" || !(key.starts_with(['0', '+']) || key.starts_with("-0"))
            };
            memory::collect(keys.iter().filter(is_plain).filter_map(|key| key.parse().ok()))
        }
        Internal::from(match self {
            Self::Smallint => numbers::<i16>(keys).into_datum(),
            Self::Integer => numbers::<i32>(keys).into_datum(),
            Self::Bigint => numbers::<i64>(keys).into_datum(),
            Self::Uuid => memory::collect(keys.iter().filter_map(|key| uuid(key))).into_datum(),
            Self::Text => memory::collect(keys.iter().map(String::as_str)).into_datum(),
            Self::Char => {
                let unpadded = keys.iter().map(String::as_str).filter(|key| !key.ends_with(' '));
                memory::collect(unpadded).into_datum().inspect(|array| {
                    // SAFETY: a fresh array of text, which is laid out as one of char is.
                    unsafe {
                        (*array.cast_mut_ptr::<pg_sys::ArrayType>()).elemtype = pg_sys::BPCHAROID;
                    }
                })
            }
        })
    }
}

fn uuid(key: &str) -> Option<Uuid> {
    let mut bytes = [0; 16];
    let is_plain = key.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && !key.bytes().any(|byte| byte.is_ascii_uppercase());
    (is_plain && hex::decode_to_slice(key.replace('-', ""), &mut bytes).is_ok())
        .then(|| Uuid::from_bytes(bytes))
}

enum Numbers {
    /// A bit for each number from `least` on.
    Dense {
        least: i64,
        bits: Vec<u64>,
    },
    Sparse(HashSet<i64>),
}

impl Numbers {
    fn new(numbers: Vec<i64>) -> Self {
        let least = numbers.iter().copied().min().unwrap_or(0);
        let words = numbers.iter().map(|number| number.abs_diff(least) / 64 + 1).max().unwrap_or(0);
        if words > 4 * numbers.len() as u64 + 4096 {
            return Self::Sparse(memory::collect_set(numbers));
        }
        let mut bits = memory::collect(std::iter::repeat_n(0, words as usize));
        for offset in numbers.iter().map(|number| number.abs_diff(least)) {
            bits[(offset / 64) as usize] |= 1 << (offset % 64);
        }
        Self::Dense { least, bits }
    }

    #[inline]
    fn contains(&self, number: i64) -> bool {
        match self {
            Self::Dense { least, bits } => {
                let offset = number.wrapping_sub(*least) as u64;
                bits.get((offset / 64) as usize).is_some_and(|word| word >> (offset % 64) & 1 == 1)
            }
            Self::Sparse(numbers) => numbers.contains(&number),
        }
    }
}

enum Members {
    Smallint(Numbers),
    Integer(Numbers),
    Bigint(Numbers),
    Uuid(HashSet<[u8; 16]>),
    Text(HashSet<Box<[u8]>>),
    Char(HashSet<Box<[u8]>>),
}

impl Members {
    /// # Safety
    /// `array` must be a live array of that type.
    unsafe fn new(key_type: KeyType, array: Datum) -> Self {
        let (mut elements, mut nulls, mut count) = (std::ptr::null_mut(), std::ptr::null_mut(), 0);
        let (mut length, mut by_value, mut alignment) = (0, false, 0);
        // SAFETY: the array is taken apart by its own element type, which is `key_type`.
        unsafe {
            let array = pg_sys::pg_detoast_datum(array.cast_mut_ptr()).cast::<pg_sys::ArrayType>();
            let element = (*array).elemtype;
            pg_sys::get_typlenbyvalalign(element, &mut length, &mut by_value, &mut alignment);
            pg_sys::deconstruct_array(
                array,
                element,
                length.into(),
                by_value,
                alignment,
                &mut elements,
                &mut nulls,
                &mut count,
            );
            let values =
                (0..count as usize).filter(|&at| !*nulls.add(at)).map(|at| *elements.add(at));
            match key_type {
                KeyType::Smallint => {
                    Self::Smallint(Numbers::new(memory::collect(values.map(smallint))))
                }
                KeyType::Char => Self::Char(memory::collect_set(
                    values.map(|value| memory::copy(unpadded(text(value))).into()),
                )),
                KeyType::Integer => {
                    Self::Integer(Numbers::new(memory::collect(values.map(integer))))
                }
                KeyType::Bigint => Self::Bigint(Numbers::new(memory::collect(values.map(bigint)))),
                KeyType::Uuid => Self::Uuid(memory::collect_set(
                    values.map(|value| *value.cast_mut_ptr::<[u8; 16]>()),
                )),
                KeyType::Text => Self::Text(memory::collect_set(
                    values.map(|value| memory::copy(text(value)).into()),
                )),
            }
        }
    }

    /// # Safety
    /// `value` must be a live value of the members' type.
    #[inline(always)]
    unsafe fn contains(&self, value: Datum) -> bool {
        // SAFETY: the caller vouches for the type.
        unsafe {
            match self {
                Self::Smallint(numbers) => numbers.contains(smallint(value)),
                Self::Integer(numbers) => numbers.contains(integer(value)),
                Self::Bigint(numbers) => numbers.contains(bigint(value)),
                Self::Uuid(uuids) => uuids.contains(&*value.cast_mut_ptr::<[u8; 16]>()),
                Self::Text(texts) => texts.contains(text(value)),
                Self::Char(texts) => texts.contains(unpadded(text(value))),
            }
        }
    }
}

fn unpadded(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}

fn smallint(value: Datum) -> i64 {
    (value.value() as i16).into()
}

fn integer(value: Datum) -> i64 {
    (value.value() as i32).into()
}

fn bigint(value: Datum) -> i64 {
    value.value() as i64
}

/// Whether it is compressed, or stored elsewhere.
///
/// # Safety
/// `value` must be a live text.
#[inline]
unsafe fn is_toasted(value: Datum) -> bool {
    // SAFETY: reads the first byte of its header.
    unsafe {
        pgrx::varatt_is_1b_e(value.cast_mut_ptr()) || pgrx::varatt_is_4b_c(value.cast_mut_ptr())
    }
}

/// # Safety
/// `value` must be a live text, and the result must not outlive the current memory context.
#[inline]
unsafe fn text<'a>(value: Datum) -> &'a [u8] {
    // SAFETY: unless it is toasted, its bytes follow its header.
    unsafe {
        let stored = value.cast_mut_ptr();
        pgrx::varlena_to_byte_slice(if is_toasted(value) {
            pg_sys::pg_detoast_datum_packed(stored)
        } else {
            stored
        })
    }
}

#[derive(Default)]
struct CallSite {
    /// The array that `members` was made from, if this call site always gets the same one.
    array: Option<Datum>,
    members: Option<Members>,
}

/// `wallet.in_set(anyelement, anyarray)`. It runs for every row of a protected table, so it goes
/// without pgrx's wrapper, and leaves to `prepare_and_search` all that could fail.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn wallet_in_set(call: FunctionCallInfo) -> Datum {
    // SAFETY: the declaration gives it two arguments, the second an array of the first's type.
    // Only `prepare_and_search` sets the call's fn_extra.
    unsafe {
        let [value, array] = *(*call).args.as_ptr().cast::<[pg_sys::NullableDatum; 2]>();
        if value.isnull || array.isnull {
            return false.into();
        }
        if let Some(CallSite { array: Some(known), members: Some(members) }) =
            (*(*call).flinfo).fn_extra.cast::<CallSite>().as_ref()
            && *known == array.value
            && !(matches!(members, Members::Text(_) | Members::Char(_)) && is_toasted(value.value))
        {
            return members.contains(value.value).into();
        }
        prepare_and_search(call, value.value, array.value).into()
    }
}

#[unsafe(no_mangle)]
extern "C" fn pg_finfo_wallet_in_set() -> &'static pg_sys::Pg_finfo_record {
    &pg_sys::Pg_finfo_record { api_version: 1 }
}

#[cold]
#[pg_guard]
unsafe extern "C-unwind" fn prepare_and_search(
    call: FunctionCallInfo,
    value: Datum,
    array: Datum,
) -> bool {
    // SAFETY: as in `wallet_in_set`. pgrx drops the call site with the query's memory.
    unsafe {
        let mut site = pgrx::fcinfo::pg_func_extra(call, CallSite::default);
        if site.array != Some(array) {
            site.members = Some(Members::new(KeyType::of_argument(call, 0), array));
            site.array = super::planner::has_fixed_array(call).then_some(array);
        }
        site.members.as_ref().is_some_and(|members| members.contains(value))
    }
}
