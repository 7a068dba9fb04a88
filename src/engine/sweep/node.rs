//! A node of the sweep: the levels of the frontier, packed two bits a vertex, and what they cost.

use std::array::from_fn;

use crate::base::bits::Bits;
use crate::instance::posts::Level;

/// Frontier vertices to a word.
pub(crate) const SLOTS: usize = 32;

const LOW: u64 = 0x5555_5555_5555_5555;
pub(crate) const COST_BITS: u32 = 24;

/// A level for each slot. A slot that no vertex holds is untouched.
pub(crate) type Levels<const W: usize> = Bits<W>;

impl<const W: usize> Levels<W> {
    pub(crate) fn raise(&mut self, slot: usize, level: Level) {
        self.0[slot / SLOTS] |= (level as u64) << (slot % SLOTS * 2);
    }

    #[inline(always)]
    pub(crate) fn level(&self, slot: usize) -> usize {
        (self.0[slot / SLOTS % W] >> (slot % SLOTS * 2) & 3) as usize
    }

    /// [`Level::join`] in every slot.
    #[inline(always)]
    pub(crate) fn join(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] | other.0[at] | (self.0[at] & other.0[at]) >> 1 & LOW))
    }

    /// Whether every slot is at least as high as in `other`.
    #[inline(always)]
    pub(crate) fn covers(self, other: Self) -> bool {
        let (short, ahead) = (other - self, self - other);
        Self(from_fn(|at| short.0[at] & !(ahead.0[at] >> 1 & LOW))).is_empty()
    }

    /// The slots that are done, and no others.
    #[inline(always)]
    pub(crate) fn done(self) -> Self {
        Self(self.0.map(|word| (word & word >> 1 & LOW) * 3))
    }

    /// The higher level in every slot.
    #[inline(always)]
    pub(crate) fn highest(self, other: Self) -> Self {
        let lead = |a: u64, b: u64| a & !((b & !a) >> 1 & LOW);
        Self(from_fn(|at| lead(self.0[at], other.0[at]) | lead(other.0[at], self.0[at])))
    }

    /// The low bit of each slot that is not untouched.
    #[inline(always)]
    pub(crate) fn touched(self) -> Self {
        Self(self.0.map(|word| (word | word >> 1) & LOW))
    }

    /// A number below `2^bits`, for `bits` up to 32.
    #[inline(always)]
    pub(crate) fn hash(self, bits: u32) -> usize {
        let stir = |hash: u64, word: &u64| {
            let word = hash ^ word;
            (word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        (self.0.iter().fold(0, stir) >> 32 >> (32 - bits)) as usize
    }
}

/// Waste above the cost, so that one addition updates both and waste decides the order.
pub(crate) type Rank = u64;

#[inline(always)]
pub(crate) fn rank(waste: i64, cost: u64) -> Rank {
    (waste as u64) << COST_BITS | cost
}

/// Every rank with at most this waste is below the result.
pub(crate) fn rank_above(waste: i64) -> Rank {
    rank((waste + 1).max(0), 0)
}

#[derive(Clone, Copy)]
pub(crate) struct Node<const W: usize> {
    pub(crate) levels: Levels<W>,
    pub(crate) rank: Rank,
    /// How to find its guards again; see [`super::history`].
    pub(crate) history: u64,
}

impl<const W: usize> Node<W> {
    pub(crate) const ROOT: Self = Self { levels: Levels::EMPTY, rank: 0, history: 0 };

    #[inline(always)]
    pub(crate) fn waste(&self) -> i64 {
        (self.rank >> COST_BITS) as i64
    }

    #[inline(always)]
    pub(crate) fn cost(&self) -> u64 {
        self.rank % (1 << COST_BITS)
    }
}
