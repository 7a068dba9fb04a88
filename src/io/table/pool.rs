//! Whether two columns draw on one pool of names, as an edge's ends do.

use super::columns::{Column, Kind};

pub struct Pool {
    /// How many names both columns have, and how many either has.
    pub shared: usize,
    pub size: usize,
    /// Together they use nearly every number of a range.
    pub is_numbering: bool,
    pub loops: usize,
    /// Many names are shared, but seldom within a row.
    pub is_linked: bool,
    /// The evidence of the values alone, roughly in bits. A simple graph has 5 or more.
    pub weight: f64,
}

impl Pool {
    pub fn of(u: &Column, v: &Column) -> Self {
        let mut names = [&u.names[..], &v.names].concat();
        names.sort_unstable();
        names.dedup();
        let (rows, size) = (u.cells.len(), names.len());
        let shared = u.names.len() + v.names.len() - size;
        let share = 2.0 * shared as f64 / (size + shared).max(1) as f64;
        let span = |names: &[u64]| names.last().map_or(0, |last| last - names[0]);
        let is_numbering = span(&names) < size as u64 + size as u64 / 8;
        let is_far = u.kind == Kind::Whole
            && span(&names) / 8 > span(&u.names).saturating_add(span(&v.names));

        let pairs = || u.cells.iter().zip(&v.cells);
        let loops = pairs().filter(|(a, b)| a == b).count();
        let mut distinct: Vec<_> = pairs().filter(|(a, b)| a != b).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let flaws = (rows - distinct.len()) as f64 / rows.max(1) as f64;
        let is_ordered = pairs().all(|(a, b)| a < b) || pairs().all(|(a, b)| a > b);
        let is_walk = rows > 2 && u.cells[1..] == v.cells[..rows - 1];
        // One number may coincide by chance.
        let is_linked =
            shared > usize::from(u.kind != Kind::Words) && share >= 0.4 && 4 * loops <= rows;

        // The last two signs are a star, and a path or ring in the order of a walk.
        let signs = [
            (true, 6.0 * share + surprise(u, v, shared).min(10.0)),
            (is_numbering, 3.0),
            (is_numbering && is_ordered, (rows as f64 / 2.0 - 1.0).min(4.0)),
            (shared == 0 && is_far, -4.0),
            (flaws > 0.0, -2.0 - 10.0 * flaws),
            (u.kind != v.kind, -4.0),
            (true, -unlikeness(u) - unlikeness(v)),
            (shared == 0 && size == rows + 1 && u.is_key() != v.is_key() && u.kind == v.kind, 5.0),
            (is_walk && u.is_rank() && v.is_rank(), 6.0),
        ];
        let weight = signs.iter().filter(|sign| sign.0).map(|sign| sign.1).sum();
        Self { shared, size, is_numbering, loops, is_linked, weight }
    }
}

/// How unlikely it is that two unrelated columns have so many names in common.
fn surprise(u: &Column, v: &Column, shared: usize) -> f64 {
    if shared == 0 || u.kind != v.kind || u.kind == Kind::Fractions {
        return 0.0;
    }
    let (low, high) =
        (u.names[0].max(v.names[0]), u.names[u.names.len() - 1].min(v.names[v.names.len() - 1]));
    let within = |column: &Column| column.names.iter().filter(|n| (low..=high).contains(n)).count();
    // Round numbers coincide more often.
    let is_step = |step: &u64| u.names.iter().chain(&v.names).all(|name| name % step == 0);
    let step = [1000, 100, 50, 10, 5].into_iter().find(is_step).unwrap_or(1);
    let places = if u.kind == Kind::Words { 1e9 } else { ((high - low) / step) as f64 + 1.0 };
    let (found, expected) = (shared as f64, (within(u) * within(v)) as f64 / places);
    let beyond_chance = found * (found / expected).log2() - (found - expected) / 2f64.ln();
    // It is luck too if two ranges meet far from zero.
    let is_far = shared > 1 && u.kind == Kind::Whole && low / 2 > high - low;
    (if found > expected { beyond_chance } else { 0.0 }) + if is_far { 3.0 } else { 0.0 }
}

/// How far a column by itself speaks against being an end. Paths, trees and stars have ends that
/// count the rows or hold a few names, so none of this rules one out.
fn unlikeness(column: &Column) -> f64 {
    let certainty = ((column.cells.len() as f64 - 2.0) / 4.0).clamp(0.0, 1.0);
    match () {
        () if column.kind == Kind::Fractions || column.has_times() => 8.0,
        () if column.is_counter() => 6.0 * certainty,
        () if column.is_rank() => 5.0 * certainty,
        () if column.is_category() => 3.0 * certainty,
        () => 0.0,
    }
}

/// Whether the columns `described` only describe the vertices in `ends`, as their towns or their
/// coordinates do: wherever a vertex stands, it has the same cell.
pub fn describes(described: [&Column; 2], ends: [&Column; 2]) -> bool {
    let sides = ends.iter().zip(described);
    let mut pairs: Vec<_> =
        sides.flat_map(|(end, other)| end.cells.iter().zip(&other.cells)).collect();
    let count = pairs.len();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.len() < count && pairs.windows(2).all(|pair| pair[0].0 != pair[1].0)
}
