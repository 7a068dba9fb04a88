//! Finding the nodes that are at least as high as given levels and at most as wasteful.
//!
//! Nodes are split on their levels into leaves. A leaf is stored by bit slices: one row for each
//! slot and level, with a bit for each node that reaches it, so a query is an AND of rows.
//! The leaves' own highest levels are stored in the same way, to skip most of them.

use std::ops::Range;

use super::node::{Levels, Node, SLOTS};
use crate::base::bits::{BLOCK, Block};

/// Waste is compared in this many grades, so a query can let too wasteful a node through.
const GRADES: usize = 16;

/// Rows to AND between two looks at whether anything is left.
const RUN: usize = 8;

/// The rows of a block: the grades, then three for each slot.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    slots: usize,
    least_waste: i64,
    shift: u32,
}

impl Layout {
    pub(crate) fn new<const W: usize>(nodes: &[Node<W>], slots: usize) -> Self {
        let wastes = || nodes.iter().map(Node::waste);
        let (least_waste, most) = (wastes().min().unwrap_or(0), wastes().max().unwrap_or(0));
        let shift = ((most - least_waste) / GRADES as i64).checked_ilog2().map_or(0, |log| log + 1);
        Self { slots, least_waste, shift }
    }

    pub(crate) fn bytes_per_node(slots: usize) -> usize {
        // Leaves are about half full at worst.
        (GRADES + 3 * slots) / 4
    }

    fn rows(self) -> usize {
        GRADES + 3 * self.slots
    }

    #[inline(always)]
    fn grade(self, waste: i64) -> usize {
        ((waste - self.least_waste) >> self.shift).clamp(0, GRADES as i64 - 1) as usize
    }
}

/// The rows that a node must be in.
pub(crate) struct Query {
    rows: [u16; 4 * SLOTS + 2 * RUN],
    len: usize,
}

impl Query {
    pub(crate) fn new() -> Self {
        Self { rows: [0; _], len: 0 }
    }

    #[inline(always)]
    pub(crate) fn ask<const W: usize>(&mut self, layout: Layout, levels: Levels<W>, waste: i64) {
        let grade = layout.grade(waste) as u16;
        self.rows[0] = grade;
        let mut len = 1;
        for bit in levels.touched() {
            self.rows[len] = (GRADES - 1 + 3 * (bit / 2) + levels.level(bit / 2)) as u16;
            len += 1;
        }
        self.rows[len..len + RUN].fill(grade);
        self.len = len.next_multiple_of(RUN);
    }
}

/// Blocks of bit slices.
pub(crate) struct Slices {
    rows: Vec<Block>,
    layout: Layout,
}

impl Slices {
    pub(crate) fn new<'a, const W: usize>(
        layout: Layout,
        blocks: impl ExactSizeIterator<Item = &'a [Node<W>]>,
    ) -> Self {
        let mut rows = vec![Block::EMPTY; blocks.len() * layout.rows()];
        for (nodes, rows) in blocks.zip(rows.chunks_mut(layout.rows())) {
            let (grades, levels) = rows.split_at_mut(GRADES);
            nodes.iter().enumerate().for_each(|(at, n)| grades[layout.grade(n.waste())].insert(at));
            (1..GRADES).for_each(|grade| grades[grade] |= grades[grade - 1]);
            for (quarter, nodes) in nodes.chunks(64).enumerate() {
                for (word, rows) in levels.chunks_mut(3 * SLOTS).enumerate() {
                    let slices = slice(nodes.iter().map(|node| node.levels.0[word]));
                    rows.iter_mut().zip(slices).for_each(|(row, bits)| row.0[quarter] = bits);
                }
            }
        }
        Self { rows, layout }
    }

    pub(crate) fn of_all<const W: usize>(layout: Layout, nodes: &[Node<W>]) -> Self {
        Self::new(layout, nodes.chunks(BLOCK))
    }

    #[inline(always)]
    fn answers(block: &[Block], query: &Query) -> Block {
        let mut left = Block::FULL;
        for run in query.rows[..query.len].as_chunks::<RUN>().0 {
            for &row in run {
                left &= block[row as usize];
            }
            if left.is_empty() {
                break;
            }
        }
        left
    }

    /// Whether `accept` takes the number of any node that answers the query.
    #[inline(always)]
    pub(crate) fn any(&self, query: &Query, mut accept: impl FnMut(usize) -> bool) -> bool {
        let (mut first, mut rest) = (0, &self.rows[..]);
        while let Some((block, later)) = rest.split_at_checked(self.layout.rows()) {
            for at in Self::answers(block, query) {
                if accept(first + at) {
                    return true;
                }
            }
            (first, rest) = (first + BLOCK, later);
        }
        false
    }
}

pub(crate) struct DominanceIndex {
    summaries: Slices,
    leaves: Slices,
    firsts: Vec<usize>,
}

impl DominanceIndex {
    /// Reorders the nodes; answers are positions in the new order.
    pub(crate) fn new<const W: usize>(layout: Layout, nodes: &mut [Node<W>]) -> Self {
        let parts = split(nodes, BLOCK, || false);
        let leaves = || parts.iter().map(|part| &nodes[part.clone()]);
        Self {
            summaries: Slices::of_all(layout, &leaves().map(summary).collect::<Vec<_>>()),
            leaves: Slices::new(layout, leaves()),
            firsts: parts.iter().map(|part| part.start).collect(),
        }
    }

    /// Whether `accept` takes any node that answers the query.
    #[inline(always)]
    pub(crate) fn any(&self, query: &Query, mut accept: impl FnMut(usize) -> bool) -> bool {
        let rows = self.leaves.layout.rows();
        self.summaries.any(
            query,
            #[inline(always)]
            |leaf| {
                let answers = Slices::answers(&self.leaves.rows[leaf * rows..][..rows], query);
                !answers.is_empty() && answers.into_iter().any(|at| accept(self.firsts[leaf] + at))
            },
        )
    }
}

/// A node that answers every query that one of `nodes` does.
pub(crate) fn summary<const W: usize>(nodes: &[Node<W>]) -> Node<W> {
    nodes.iter().fold(Node { rank: u64::MAX, ..Node::ROOT }, |all, node| Node {
        levels: all.levels.highest(node.levels),
        rank: all.rank.min(node.rank),
        history: 0,
    })
}

/// Reorders nodes with distinct levels into parts of at most `most`, each alike in some slots.
/// Parts are missing when `is_stopped` says so.
pub(crate) fn split<const W: usize>(
    nodes: &mut [Node<W>],
    most: usize,
    is_stopped: impl Fn() -> bool,
) -> Vec<Range<usize>> {
    let (mut parts, mut pending) = (Vec::new(), Vec::new());
    pending.push(0..nodes.len());
    while let Some(part) = pending.pop() {
        if part.len() <= most {
            parts.push(part);
        } else if !is_stopped() {
            let middle = part.start + halve(&mut nodes[part.clone()]);
            pending.extend([middle..part.end, part.start..middle]);
        }
    }
    parts
}

/// Puts first the nodes that reach the level which best halves a sample, and counts them.
fn halve<const W: usize>(nodes: &mut [Node<W>]) -> usize {
    let sample = || nodes.iter().step_by(nodes.len() / 64).take(64);
    let slices = (0..W).flat_map(|word| slice(sample().map(|node| node.levels.0[word])));
    let evenest = slices.enumerate().min_by_key(|(_, bits)| bits.count_ones().abs_diff(32));
    let row = evenest.map_or(0, |(row, _)| row);
    let mut high = 0;
    for at in 0..nodes.len() {
        let is_high = nodes[at].levels.level(row / 3) > row % 3;
        nodes.swap(at, high);
        high += usize::from(is_high);
    }
    high
}

/// For each slot of up to 64 words, and each level above untouched, which words reach it.
fn slice(words: impl Iterator<Item = u64>) -> [u64; 3 * SLOTS] {
    let mut bits = [0; 64];
    bits.iter_mut().zip(words).for_each(|(bits, word)| *bits = word);
    // Transposes the square of bits by swapping ever smaller blocks.
    swap_blocks::<32>(&mut bits);
    swap_blocks::<16>(&mut bits);
    swap_blocks::<8>(&mut bits);
    swap_blocks::<4>(&mut bits);
    swap_blocks::<2>(&mut bits);
    swap_blocks::<1>(&mut bits);
    let mut slices = [0; 3 * SLOTS];
    for (rows, &[low, high]) in slices.as_chunks_mut().0.iter_mut().zip(bits.as_chunks().0) {
        *rows = [low | high, high, low & high];
    }
    slices
}

#[inline(always)]
fn swap_blocks<const SIDE: usize>(bits: &mut [u64; 64]) {
    let mask = u64::MAX / ((1 << SIDE) + 1);
    for pair in bits.chunks_exact_mut(2 * SIDE) {
        for at in 0..SIDE {
            let difference = (pair[at] >> SIDE ^ pair[at + SIDE]) & mask;
            pair[at] ^= difference << SIDE;
            pair[at + SIDE] ^= difference;
        }
    }
}
