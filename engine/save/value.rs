//! What can be saved, and its limits.

use std::cmp::Ordering;

/// How deeply tables may nest in one saved value.
pub const MAX_DEPTH: usize = 100;
/// How many table entries one saved value may hold, at all depths together.
pub const MAX_VALUES: usize = 2_000_000;
/// The bytes of all strings and keys in one saved value.
const MAX_STRING_BYTES: usize = 64 << 20;

/// Leaves room for the tables that the engine wraps around a game's value.
const ACCEPTED_DEPTH: usize = MAX_DEPTH + 10;
pub const MAX_FILE_DEPTH: usize = ACCEPTED_DEPTH + 2;
pub const MAX_FILE_VALUES: usize = 2 * MAX_VALUES;
/// Holds any one value: an entry prints in about 100 bytes at most, and a string's byte in 4.
pub const MAX_FILE_BYTES: usize = 512 << 20;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Boolean(bool),
    Number(f64),
    String(Vec<u8>),
    Asset {
        kind: String,
        path: String,
    },
    /// Keys are booleans, numbers or strings. Saved tables come back sorted by key.
    Table(Entries),
}

pub type Entries = Vec<(Value, Value)>;

impl Value {
    pub fn text(text: &str) -> Self {
        Self::String(text.into())
    }

    pub(super) fn as_text(&self) -> Option<&str> {
        if let Self::String(bytes) = self { str::from_utf8(bytes).ok() } else { None }
    }

    pub(super) fn is_key(&self) -> bool {
        match self {
            Self::Boolean(_) | Self::String(_) => true,
            Self::Number(number) => !number.is_nan(),
            Self::Asset { .. } | Self::Table(_) => false,
        }
    }

    /// Whether two prepared values are saved alike: NaN equals itself, and the two zeros differ.
    pub(super) fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            (Self::Table(a), Self::Table(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && a.1.same(&b.1))
            }
            _ => self == other,
        }
    }

    /// Sorts every table, and checks that the value can be written and read back.
    pub(super) fn prepare(&mut self) -> Result<(), String> {
        self.prepare_at(0, &mut 0, &mut 0)
    }

    fn prepare_at(&mut self, depth: usize, values: &mut usize, bytes: &mut usize) -> Result<(), String> {
        match self {
            Self::Boolean(_) | Self::Number(_) => {}
            Self::String(string) => *bytes += string.len(),
            Self::Asset { kind, .. } if !is_name(kind) => return Err(format!("'{kind}' is not a kind of asset")),
            Self::Asset { kind, path } => *bytes += kind.len() + path.len(),
            Self::Table(_) if depth == ACCEPTED_DEPTH => return Err(too_deep()),
            Self::Table(entries) => {
                *values += entries.len();
                if *values > MAX_VALUES {
                    return Err(format!("it holds more than {MAX_VALUES} values"));
                }
                for (key, value) in entries.iter_mut() {
                    if !key.is_key() {
                        return Err(BAD_KEY.into());
                    }
                    key.prepare_at(depth + 1, values, bytes)?;
                    value.prepare_at(depth + 1, values, bytes)?;
                }
                sort(entries);
            }
        }
        if *bytes > MAX_STRING_BYTES {
            return Err(format!("it holds more than {} MiB of strings", MAX_STRING_BYTES >> 20));
        }
        Ok(())
    }
}

pub const BAD_KEY: &str = "a key must be a string, a boolean or a number other than NaN";

pub fn too_deep() -> String {
    format!("tables are nested more than {MAX_DEPTH} deep")
}

/// Puts numbers first, then strings, then booleans. Of equal keys the last stays, as in Lua.
pub fn sort(entries: &mut Entries) {
    let rank = |key: &Value| match key {
        Value::Number(_) => 0,
        Value::String(_) => 1,
        _ => 2,
    };
    entries.sort_by(|(a, _), (b, _)| match (a, b) {
        (Value::Number(a), Value::Number(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
        (Value::String(a), Value::String(b)) => a.cmp(b),
        (Value::Boolean(a), Value::Boolean(b)) => a.cmp(b),
        _ => rank(a).cmp(&rank(b)),
    });
    entries.dedup_by(|later, kept| {
        let repeated = later.0 == kept.0;
        if repeated {
            std::mem::swap(later, kept);
        }
        repeated
    });
}

/// Whether Lua takes the text as an identifier.
pub fn is_name(text: &str) -> bool {
    const KEYWORDS: [&str; 22] = [
        "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in", "local", "nil",
        "not", "or", "repeat", "return", "then", "true", "until", "while",
    ];
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !KEYWORDS.contains(&text)
}
