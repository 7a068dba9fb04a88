//! What can be wrong with a request.

use std::fmt;

/// Why a graph could not be built or a request could not be run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A vertex number is not below the graph's vertex count.
    #[non_exhaustive]
    NoSuchVertex {
        /// The number given.
        vertex: u32,
        /// The graph's vertex count.
        vertices: usize,
    },
    /// Something is past one of the stated size limits.
    #[non_exhaustive]
    TooLarge {
        /// What was counted, in the plural: "vertices", "edges".
        what: &'static str,
        /// How many were asked for.
        size: u64,
        /// How many are allowed.
        limit: u64,
    },
    /// A family's name or parameters are wrong; the text says how.
    Family(String),
    /// The options contradict each other or the graph; the text says how.
    Options(String),
    /// The solver's own set failed the checker. This is a bug, and nothing is reported.
    Internal(String),
    /// A proof could not be written; the text says why.
    Output(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchVertex { vertex, vertices } => {
                write!(f, "no vertex {vertex} in a graph of {vertices} vertices, numbered from 0")
            }
            Self::TooLarge { what, size, limit } => {
                write!(f, "{size} {what} is more than the limit of {limit}")
            }
            Self::Family(cause) | Self::Options(cause) => f.write_str(cause),
            Self::Output(cause) => write!(f, "cannot write the proof: {cause}"),
            Self::Internal(cause) => write!(f, "internal error, please report it: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
