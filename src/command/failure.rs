//! Why a command ends without success.

use std::fmt::Display;
use std::io;

pub enum Failure {
    /// Bad usage or input: exit status 2.
    Bad(String),
    /// The results could not be written: exit status 2, and a batch does not go on.
    Unwritten(io::Error),
    /// `verify` rejected the set: exit status 1.
    Rejected,
    /// The reader of standard output has gone, which is no error.
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn at(place: impl Display, cause: impl Display) -> Self {
        Self::Bad(format!("{place}: {cause}"))
    }

    /// Says where bad input was met.
    pub fn within(self, place: impl Display) -> Self {
        match self {
            Self::Bad(cause) => Self::at(place, cause),
            other => other,
        }
    }
}

/// Errors of reading carry their file's name, so one that gets here is from writing.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Unwritten(error),
        }
    }
}
