//! Vertex sets of a fixed word count, which live in registers and are copied rather than undone.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bits<const W: usize>(pub(crate) [u64; W]);

/// Where items are stored by column, one AVX2 instruction tests a bit of this many.
pub(crate) const BLOCK: usize = 256;
pub(crate) type Block = Bits<{ BLOCK / 64 }>;

impl<const W: usize> Bits<W> {
    pub(crate) const EMPTY: Self = Self([0; W]);
    pub(crate) const FULL: Self = Self([u64::MAX; W]);

    #[inline(always)]
    pub(crate) fn single(vertex: usize) -> Self {
        // No indexing by a variable, which would force the words out of registers.
        let mut words = [0; W];
        for (at, word) in words.iter_mut().enumerate() {
            *word = u64::from(at == vertex / 64) << (vertex % 64);
        }
        Self(words)
    }

    #[inline(always)]
    pub(crate) fn contains(&self, vertex: usize) -> bool {
        self.0[vertex / 64 % W] >> (vertex % 64) & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, vertex: usize) {
        self.0[vertex / 64 % W] |= 1 << (vertex % 64);
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub(crate) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.iter().fold(0, |sum, word| sum + word.count_ones() as usize)
    }

    #[inline(always)]
    pub(crate) fn first(self) -> Option<usize> {
        let mut first = 64 * W;
        for at in (0..W).rev() {
            if self.0[at] != 0 {
                first = 64 * at + self.0[at].trailing_zeros() as usize;
            }
        }
        (first < 64 * W).then_some(first)
    }

    #[inline(always)]
    pub(crate) fn last(self) -> Option<usize> {
        let mut last = 64 * W;
        for at in 0..W {
            if self.0[at] != 0 {
                last = 64 * at + 63 - self.0[at].leading_zeros() as usize;
            }
        }
        (last < 64 * W).then_some(last)
    }
}

impl<const W: usize> FromIterator<usize> for Bits<W> {
    fn from_iter<I: IntoIterator<Item = usize>>(vertices: I) -> Self {
        let mut bits = Self::EMPTY;
        vertices.into_iter().for_each(|vertex| bits.insert(vertex));
        bits
    }
}

pub(crate) struct Members<const W: usize> {
    words: [u64; W],
    word: u64,
    at: usize,
}

impl<const W: usize> IntoIterator for Bits<W> {
    type Item = usize;
    type IntoIter = Members<W>;

    #[inline(always)]
    fn into_iter(self) -> Members<W> {
        Members { words: self.0, word: self.0[0], at: 0 }
    }
}

impl<const W: usize> Iterator for Members<W> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.at += 1;
            self.word = *self.words.get(self.at)?;
        }
        let vertex = 64 * self.at + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(vertex)
    }
}

macro_rules! wordwise {
    ($op:ident $method:ident $assign:ident $assign_method:ident |$a:ident, $b:ident| $word:expr) => {
        impl<const W: usize> $assign for Bits<W> {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                for at in 0..W {
                    let ($a, $b) = (self.0[at], other.0[at]);
                    self.0[at] = $word;
                }
            }
        }

        impl<const W: usize> $op for Bits<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                self.$assign_method(other);
                self
            }
        }
    };
}

wordwise!(BitAnd bitand BitAndAssign bitand_assign |a, b| a & b);
wordwise!(BitOr bitor BitOrAssign bitor_assign |a, b| a | b);
wordwise!(BitXor bitxor BitXorAssign bitxor_assign |a, b| a ^ b);
wordwise!(Sub sub SubAssign sub_assign |a, b| a & !b);

/// The positions of a word's set bits, from the lowest.
#[inline(always)]
pub(crate) fn ones(word: impl Into<u64>) -> Members<1> {
    Bits([word.into()]).into_iter()
}
