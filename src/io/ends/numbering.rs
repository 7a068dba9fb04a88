//! From an edge list's own numbers, which may have gaps, to vertices.

use fixedbitset::FixedBitSet;

use crate::graph::{MAX_VERTICES, Vertex};
use crate::io::draft::renumber_ends;
use crate::io::error::plural;
use crate::io::names::Names;

/// Puts the vertices in the order of their numbers. Unused numbers make up `count`.
pub(super) fn renumber(
    edges: &mut [(u32, u32)],
    count: Option<usize>,
    notes: &mut Vec<String>,
) -> Names {
    let largest = edges.iter().map(|&(u, v)| u.max(v)).max().unwrap_or(0) as usize;
    let mut numbers = distinct_numbers(edges, largest);
    let first = u32::from(numbers.first() != Some(&0));
    let gaps = largest + 1 - first as usize - numbers.len();
    if let Some(count) = count {
        let unused = (first..=u32::MAX).filter(|number| numbers.binary_search(number).is_err());
        let isolated: Vec<_> = unused.take(count.saturating_sub(numbers.len())).collect();
        numbers.extend(isolated);
        numbers.sort();
    } else if gaps > 0 {
        notes.push(format!(
            "the edges skip {} between {first} and {largest}; if those are isolated vertices, \
             each needs a guard: give --vertices {}",
            plural(gaps as u64, "number"),
            numbers.len() + gaps
        ));
    }
    let last = numbers.last().map_or(0, |&last| last as usize);
    if last + 1 - first as usize == numbers.len() {
        renumber_ends(edges, |number| number - first);
        return Names::Range { first, count: numbers.len() };
    }
    if last <= MAX_VERTICES {
        let mut vertices = vec![0; last + 1];
        (0..).zip(&numbers).for_each(|(vertex, &number)| vertices[number as usize] = vertex);
        renumber_ends(edges, |number| vertices[number as usize]);
    } else {
        renumber_ends(edges, |number| numbers.partition_point(|&other| other < number) as Vertex);
    }
    Names::Numbers(numbers)
}

pub(super) fn distinct_numbers(edges: &[(u32, u32)], largest: usize) -> Vec<u32> {
    let ends = edges.iter().flat_map(|&(u, v)| [u, v]);
    if largest <= MAX_VERTICES {
        let mut used = FixedBitSet::with_capacity(largest + 1);
        ends.for_each(|number| used.insert(number as usize));
        return used.ones().map(|number| number as u32).collect();
    }
    let mut numbers: Vec<_> = ends.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers.shrink_to_fit();
    numbers
}
