//! The problems, their rules, and what a set costs.

mod cost;
mod costs;

use std::fmt;
use std::str::FromStr;

use crate::base::Error;

pub(crate) use cost::{Cost, Scale};
pub use costs::Costs;
pub(crate) use costs::decimal;

/// What a set of guards must achieve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Problem {
    /// The guards dominate, and still do after a well-chosen guard steps to any attacked vertex.
    #[default]
    Secure,
    /// The guards dominate and are connected, before and after that step.
    SecureConnected,
    /// Every vertex holds a guard or is next to one.
    Domination,
    /// The guards dominate and induce a connected subgraph.
    Connected,
    /// Like [`Secure`](Self::Secure), with up to two guards on a vertex. A list of guards names
    /// such a vertex twice.
    WeakRoman,
    /// Every vertex, guarded or not, is next to a guard. An isolated vertex leaves no solution.
    Total,
    /// The guards are total, and still are after a well-chosen guard steps to any attacked vertex.
    SecureTotal,
}

impl Problem {
    /// Every problem. Later releases may add some.
    pub const EVERY: &'static [Self] = &[
        Self::Secure,
        Self::SecureConnected,
        Self::Domination,
        Self::Connected,
        Self::WeakRoman,
        Self::Total,
        Self::SecureTotal,
    ];

    /// All the problems that [`is_secure`](Self::is_secure) and
    /// [`is_connected`](Self::is_connected) describe in full. Callers rely on that, so these four
    /// stay four; see [`EVERY`](Self::EVERY).
    pub const ALL: &'static [Self] =
        &[Self::Secure, Self::SecureConnected, Self::Domination, Self::Connected];

    /// The name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Secure => "secure",
            Self::SecureConnected => "secure-connected",
            Self::Domination => "domination",
            Self::Connected => "connected",
            Self::WeakRoman => "weak-roman",
            Self::Total => "total",
            Self::SecureTotal => "secure-total",
        }
    }

    /// Whether attacks must be met.
    pub fn is_secure(self) -> bool {
        self.rules().has_attacks
    }

    /// Whether the guards must be connected.
    pub fn is_connected(self) -> bool {
        self.rules().is_connected
    }

    pub(crate) fn rules(self) -> Rules {
        let plain = Rules { has_attacks: false, is_connected: false, is_total: false, capacity: 1 };
        let secure = Rules { has_attacks: true, ..plain };
        match self {
            Self::Secure => secure,
            Self::SecureConnected => Rules { is_connected: true, ..secure },
            Self::Domination => plain,
            Self::Connected => Rules { is_connected: true, ..plain },
            Self::WeakRoman => Rules { capacity: 2, ..secure },
            Self::Total => Rules { is_total: true, ..plain },
            Self::SecureTotal => Rules { is_total: true, ..secure },
        }
    }

    /// The guards that a list stands for, in order. Where a vertex holds one, repeats count once.
    pub(crate) fn placed(self, guards: &[u32]) -> Vec<u32> {
        let mut placed = guards.to_vec();
        placed.sort_unstable();
        if self.rules().capacity == 1 {
            placed.dedup();
        }
        placed
    }
}

/// All that tells one problem from another. Under every rule, a superset of a solution is one.
///
/// Code reads these only for the problems that its `Support` lists. The checker and the oracles
/// never do, so that a mistake here cannot be confirmed by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    /// Each unguarded vertex needs a guard next door whose step there keeps the other rules.
    pub(crate) has_attacks: bool,
    /// The guards induce a connected subgraph.
    pub(crate) is_connected: bool,
    /// A guard does not watch its own vertex.
    pub(crate) is_total: bool,
    /// The most guards on one vertex.
    pub(crate) capacity: usize,
}

/// By its [`name`](Problem::name).
impl FromStr for Problem {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::EVERY.iter().copied().find(|problem| problem.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::EVERY.iter().map(|problem| problem.name()).collect();
            Error::Options(format!("there is no problem {name:?}; there are {}", names.join(", ")))
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
#[test]
fn no_two_problems_have_the_same_rules() {
    for (at, problem) in Problem::EVERY.iter().enumerate() {
        assert!(Problem::EVERY[..at].iter().all(|other| other.rules() != problem.rules()));
    }
}
