//! What can be wrong with a file.

use std::fmt;

/// Why a graph could not be read. The caller knows the file's name, and adds it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The line at fault, from 1; `None` when the fault is the whole input's.
    pub line: Option<u64>,
    /// What is wrong and, where an option settles it, which.
    pub cause: String,
}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

impl ReadError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self { line: None, cause: cause.to_string() }
    }

    pub(super) fn at(line: u64, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), cause: cause.to_string() }
    }
}

/// Returns an error whose cause is written as in `format!`. Its line, if it has one, comes first.
macro_rules! refuse {
    ($cause:literal $($rest:tt)*) => {
        return Err($crate::io::error::ReadError::new(format!($cause $($rest)*)))
    };
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::io::error::ReadError::at($line, format!($($cause)+)))
    };
}
pub(super) use refuse;

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for ReadError {}

/// A piece of the input for a message: in backticks, short, and harmless to a terminal.
pub(super) fn quote(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut letters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = letters.by_ref().take(SHOWN).collect();
    format!("`{start}{}`", if letters.next().is_some() { "..." } else { "" })
}

/// "1 loop", "2 loops".
pub(super) fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
