//! Whether two columns draw on one pool of names, as an edge's ends do.

use super::columns::{Column, Kind, distinct};
use super::sample::weigh;

pub struct Pool {
    /// How many names both columns have, and how many either has.
    pub shared: usize,
    pub size: usize,
    /// Together they use nearly every number of a range.
    pub is_numbering: bool,
    pub loops: usize,
    /// Many names are shared, but seldom within a row.
    pub is_linked: bool,
    /// The evidence of the values alone, roughly in bits. Most graphs have 5 or more.
    pub weight: f64,
}

impl Pool {
    pub fn of(u: &Column, v: &Column) -> Self {
        let names = distinct(u.names.iter().chain(&v.names).copied());
        let (rows, size) = (u.cells.len(), names.len());
        let shared = u.names.len() + v.names.len() - size;
        let share = 2.0 * shared as f64 / (size + shared).max(1) as f64;
        let span = |names: &[u64]| names.last().map_or(0, |last| last - names[0]);
        let is_numbering = span(&names) < size as u64 + size as u64 / 8;
        let is_far = span(&names) / 8 > span(&u.names).saturating_add(span(&v.names));

        let pairs = || u.cells.iter().zip(&v.cells);
        let loops = pairs().filter(|(a, b)| a == b).count();
        // In a few rows, an edge comes back the other way round by chance.
        let edges = pairs()
            .filter(|(a, b)| a != b)
            .map(|(a, b)| if a > b && rows < 6 { (b, a) } else { (a, b) });
        let loops_and_repeats = rows - distinct(edges).len();
        let is_ordered = pairs().all(|(a, b)| a < b) || pairs().all(|(a, b)| a > b);
        let is_walk = u.is_rank() && v.is_rank() && u.cells[1..] == v.cells[..rows - 1];
        let is_star = shared == 0 && size == rows + 1 && u.is_key() != v.is_key();
        let weight = weigh(&[
            (true, 6.0 * share - unlikeness(u) - unlikeness(v)),
            (shared > 0 && u.kind == v.kind, surprise(u, v, shared).min(10.0)),
            (is_numbering, 3.0),
            (is_numbering && is_ordered, (rows as f64 / 2.0 - 1.0).min(4.0)),
            (is_walk, 6.0),
            (is_star && u.kind == v.kind, 5.0),
            (loops_and_repeats > 0, -2.0 - 10.0 * loops_and_repeats as f64 / rows as f64),
            (u.kind != v.kind || u.kind == Kind::Whole && is_far, -4.0),
        ]);
        // One number may coincide by chance.
        let is_shared = shared > usize::from(u.kind != Kind::Words) && share >= 0.4;
        Self {
            shared,
            size,
            is_numbering,
            loops,
            is_linked: is_shared && 4 * loops <= rows,
            weight,
        }
    }
}

/// How unlikely it is that two unrelated columns have so many names in common.
fn surprise(u: &Column, v: &Column, shared: usize) -> f64 {
    let low = u.names.first().max(v.names.first()).copied().unwrap_or(0);
    let high = u.names.last().min(v.names.last()).copied().unwrap_or(0).max(low);
    let within = |column: &Column| column.names.iter().filter(|n| (low..=high).contains(n)).count();
    // Round numbers coincide more often.
    let is_step = |step: &u64| u.names.iter().chain(&v.names).all(|name| name % step == 0);
    let step = [1000, 100, 50, 10, 5].into_iter().find(is_step).unwrap_or(1);
    let places = if u.kind == Kind::Words { 1e9 } else { ((high - low) / step) as f64 + 1.0 };
    let (found, expected) = (shared as f64, within(u) as f64 * within(v) as f64 / places);
    let beyond_chance = found * (found / expected).log2() - (found - expected) / 2f64.ln();
    // It is luck too if two ranges meet far from zero.
    let meet_far_out = shared > 1 && u.kind == Kind::Whole && low / 2 > high - low;
    weigh(&[(found > expected && u.kind != Kind::Fractions, beyond_chance), (meet_far_out, 3.0)])
}

/// How far a column by itself speaks against being an end. Paths, trees and stars have ends that
/// count the rows or hold a few names, so none of this rules one out.
fn unlikeness(column: &Column) -> f64 {
    let certainty = ((column.cells.len() as f64 - 2.0) / 4.0).clamp(0.0, 1.0);
    weigh(&[
        (column.kind == Kind::Fractions || column.has_times(), 8.0),
        (column.is_rank(), 5.0 * certainty),
        (column.is_counter(), certainty),
        (column.is_category(), 3.0 * certainty),
    ])
}

/// Whether the columns `other` only describe the vertices in `ends`, as their towns or their
/// coordinates do: wherever a vertex stands, it has the same cell.
pub fn describes(other: [&Column; 2], ends: [&Column; 2]) -> bool {
    let pairs = distinct((0..2).flat_map(|side| ends[side].cells.iter().zip(&other[side].cells)));
    pairs.len() < 2 * ends[0].cells.len() && pairs.windows(2).all(|two| two[0].0 != two[1].0)
}
