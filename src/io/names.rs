//! The names of vertices, as the input gives them.

use std::fmt;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::error::Result;
use super::limits::within_limits;
use super::text::whole_number;
use crate::graph::Vertex;

/// A vertex's name; print it or call `to_string`.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a>(Spelling<'a>);

#[derive(Clone, Copy, Debug)]
enum Spelling<'a> {
    Number(u64),
    Text(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Spelling::Number(number) => number.fmt(f),
            Spelling::Text(text) => text.fmt(f),
        }
    }
}

/// One name for each vertex, no two alike.
#[derive(Clone, Debug)]
pub(super) enum Names {
    Range {
        first: u32,
        count: usize,
    },
    /// In increasing order.
    Numbers(Vec<u32>),
    Texts(Texts),
}

impl Names {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Range { count, .. } => *count,
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
        }
    }

    pub(super) fn name(&self, vertex: Vertex) -> Name<'_> {
        let at = vertex as usize;
        let spelling = match self {
            Self::Range { first, count } => {
                (at < *count).then(|| Spelling::Number(u64::from(*first) + u64::from(vertex)))
            }
            Self::Numbers(numbers) => numbers.get(at).map(|&n| Spelling::Number(n.into())),
            Self::Texts(texts) => (at < texts.len()).then(|| Spelling::Text(texts.get(vertex))),
        };
        Name(spelling.unwrap_or(Spelling::Text("")))
    }

    pub(super) fn vertex(&self, name: &str) -> Option<Vertex> {
        let number = || u32::try_from(whole_number(name)?).ok();
        match self {
            Self::Range { first, count } => {
                number()?.checked_sub(*first).filter(|&v| (v as usize) < *count)
            }
            Self::Numbers(numbers) => numbers.binary_search(&number()?).ok().map(|v| v as Vertex),
            Self::Texts(texts) => texts.find(name),
        }
    }
}

/// Distinct names in the order of their first mention. They share one allocation, so that a file
/// reaches the limit on vertices before it exhausts the memory.
#[derive(Clone, Debug, Default)]
pub(super) struct Texts {
    letters: String,
    /// Where each name ends in `letters`.
    ends: Vec<usize>,
    index: HashTable<Vertex>,
    hasher: DefaultHashBuilder,
}

impl Texts {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, vertex: Vertex) -> &str {
        spelling(&self.letters, &self.ends, vertex)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len() as Vertex).map(|vertex| self.get(vertex))
    }

    pub(super) fn find(&self, name: &str) -> Option<Vertex> {
        self.index.find(self.hasher.hash_one(name), |&vertex| self.get(vertex) == name).copied()
    }

    /// The vertex of this name, which is mentioned on `line`; a new one if need be.
    pub(super) fn add(&mut self, name: &str, line: u64) -> Result<Vertex> {
        if let Some(vertex) = self.find(name) {
            return Ok(vertex);
        }
        within_limits(self.len() as u64 + 1, 0, line)?;
        let vertex = self.len() as Vertex;
        let Self { letters, ends, index, hasher } = self;
        letters.push_str(name);
        ends.push(letters.len());
        let hash = |&vertex: &Vertex| hasher.hash_one(spelling(letters, ends, vertex));
        index.insert_unique(hash(&vertex), vertex, hash);
        Ok(vertex)
    }

    /// The distinct ones among `names`.
    pub(super) fn of(names: impl IntoIterator<Item = impl AsRef<str>>, line: u64) -> Result<Self> {
        let mut texts = Self::default();
        names.into_iter().try_for_each(|name| texts.add(name.as_ref(), line).map(drop))?;
        Ok(texts)
    }
}

fn spelling<'a>(letters: &'a str, ends: &[usize], vertex: Vertex) -> &'a str {
    let start = vertex.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    &letters[start..ends[vertex as usize]]
}
