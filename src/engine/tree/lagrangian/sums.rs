//! Many sums over the same few terms, as one list of additions.
//!
//! The posts of a vertex in a dense community overlap heavily. Each is split into halves by the
//! bits of its terms' numbers, so that equal parts turn up and are added once. The kernel then runs
//! one flat loop, where a short loop for each post would mostly mispredict its end.

use std::collections::HashMap;

/// Two *slots* to add. The terms have the first slots, and each shared sum takes the next.
pub(super) type Addition = [u32; 2];

pub(super) struct Sums {
    terms: usize,
    pub(super) shared: Vec<Addition>,
    slots: HashMap<Addition, u32>,
}

impl Sums {
    pub(super) fn new(terms: usize) -> Self {
        Self { terms, shared: Vec::new(), slots: HashMap::new() }
    }

    /// The last addition in the sum of two or more `terms`, which ascend.
    pub(super) fn halves(&mut self, terms: &[u32]) -> Addition {
        let bit = (terms[0] ^ terms[terms.len() - 1]).ilog2();
        let (low, high) = terms.split_at(terms.partition_point(|term| term >> bit & 1 == 0));
        [self.slot(low), self.slot(high)]
    }

    fn slot(&mut self, terms: &[u32]) -> u32 {
        if let [term] = terms {
            return *term;
        }
        let halves = self.halves(terms);
        *self.slots.entry(halves).or_insert_with(|| {
            self.shared.push(halves);
            (self.terms + self.shared.len() - 1) as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Sums;
    use crate::base::rng::Rng;

    #[test]
    fn each_sum_holds_each_of_its_terms_once() {
        let (mut rng, mut sums) = (Rng::new(1), Sums::new(22));
        let mut slots: Vec<u64> = (0..22).map(|term| 1 << (2 * term)).collect();
        for _ in 0..500 {
            let terms: Vec<u32> = (0..22).filter(|_| rng.below(3) == 0).collect();
            if terms.len() > 1 {
                let [low, high] = sums.halves(&terms);
                for &[a, b] in &sums.shared[slots.len() - 22..] {
                    slots.push(slots[a as usize] + slots[b as usize]);
                }
                let expected: u64 = terms.iter().map(|&term| slots[term as usize]).sum();
                assert_eq!(slots[low as usize] + slots[high as usize], expected);
            }
        }
    }
}
