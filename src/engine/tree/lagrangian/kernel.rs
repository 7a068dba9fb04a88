//! The passes over the graph that price sixteen nodes.

use super::GUARD;
use super::columns::Columns;
use super::sums::Addition;
use super::vector::{LANES, Vector};
use crate::instance::Need;

/// Higher prices would mostly saturate the sums, and void the bound.
const MOST_PRICE: i16 = 2 * GUARD as i16;
/// A row's shortfall of one, in a direction.
const SHORTFALL: i16 = 256;
/// The share of its last direction that a price keeps, out of 2^15.
const MOMENTUM: i16 = i16::MAX / 10 * 7;
/// The `usage` of a vertex that the relaxation always takes.
const ALWAYS: i16 = 1024;

/// What posts read of a vertex: the prices of its rows.
#[derive(Clone, Copy)]
pub(super) struct RowPrices<R> {
    pub(super) defence: R,
    pub(super) cover: R,
    /// Mask: no guard watches it.
    unwatched: R,
    /// Mask: it may be private at all.
    keepable: R,
    /// What the chosen posts supply to the rows, negated.
    supply: Pair<R>,
}

/// One number for each of a vertex's rows.
#[derive(Clone, Copy)]
struct Pair<R> {
    defence: R,
    cover: R,
}

#[derive(Clone, Copy)]
pub(super) struct VertexState<R> {
    /// Masks. A vertex that is neither is excluded.
    pub(super) guard: R,
    pub(super) free: R,
    /// Masks of the rows that are not yet met.
    is_open: Pair<R>,
    direction: Pair<R>,
    /// What its best post earns over the cost of a guard.
    profit: R,
    /// How often lately the relaxation put a guard here, out of `ALWAYS`.
    usage: R,
    /// Masks: reduced costs have decided the vertex.
    forced: R,
    banned: R,
}

/// The distinct row of a vertex, which is open while the vertex is unwatched.
#[derive(Clone, Copy)]
pub(super) struct Distinct<R> {
    pub(super) price: R,
    supply: R,
    direction: R,
}

pub(super) struct Kernel<R> {
    /// Empty when the columns have no hubs.
    pub(super) distinct: Vec<Distinct<R>>,
    pub(super) row_prices: Vec<RowPrices<R>>,
    pub(super) states: Vec<VertexState<R>>,
    pub(super) decisions: Vec<(u32, u32)>,
    pub(super) merits: Vec<[i16; LANES]>,
    /// The terms and the shared sums of the vertex being priced.
    slots: Vec<R>,
}

/// The most valuable post so far, and its number.
struct Best<R> {
    value: R,
    choice: R,
    next: R,
}

impl<R: Vector> Best<R> {
    #[inline(always)]
    fn consider(&mut self, value: R) {
        self.choice = self.choice.max(value.above(self.value) & self.next);
        self.value = self.value.max(value);
        self.next = self.next + R::splat(1);
    }
}

impl<R: Vector> RowPrices<R> {
    /// Mask: a guard can keep this vertex private. One yet to be placed needs it unwatched.
    #[inline(always)]
    fn is_kept_by(&self, guard: R) -> R {
        (guard | self.unwatched) & self.keepable
    }

    #[inline(always)]
    fn as_private(&self, guard: R) -> R {
        self.defence + (self.cover & self.is_kept_by(guard))
    }
}

impl<R: Vector> Kernel<R> {
    pub(super) fn new(columns: &Columns) -> Self {
        let (n, zero) = (columns.graph.vertex_count(), R::splat(0));
        let pair = Pair { defence: zero, cover: zero };
        let rows =
            RowPrices { defence: zero, cover: zero, unwatched: zero, keepable: zero, supply: pair };
        let rows = |need: &Need| RowPrices { keepable: mask(need.may_be_private()), ..rows };
        let (guard, free, profit, usage, forced, banned) = (zero, zero, zero, zero, zero, zero);
        let state = VertexState {
            guard,
            free,
            is_open: pair,
            direction: pair,
            profit,
            usage,
            forced,
            banned,
        };
        let slots = |k| 2 * columns.graph.degree(k) + columns.listed[k as usize].shared.len();
        Self {
            distinct: vec![
                Distinct { price: zero, supply: zero, direction: zero };
                columns.hubs.len()
            ],
            row_prices: columns.needs.iter().map(rows).collect(),
            states: vec![state; n],
            decisions: vec![(0, 0); n],
            merits: vec![[0; LANES]; n],
            slots: vec![zero; columns.graph.vertices().map(slots).max().unwrap_or(0)],
        }
    }

    /// Works out the rows that are still open, after domains or prices changed.
    #[inline(always)]
    pub(super) fn prepare(&mut self, columns: &Columns) {
        let zero = R::splat(0);
        for v in 0..self.states.len() {
            let served = self.states[v].guard | mask(columns.needs[v] == Need::Nothing);
            let (mut once, mut twice) = (served, served);
            for &k in columns.graph.neighbours(v as u32) {
                twice = twice | (once & self.states[k as usize].guard);
                once = once | self.states[k as usize].guard;
            }
            let (state, rows) = (&mut self.states[v], &mut self.row_prices[v]);
            state.is_open = if columns.is_secure {
                Pair { defence: !served & mask(columns.needs[v].is_attacked()), cover: !twice }
            } else {
                Pair { defence: !once, cover: zero }
            };
            (state.forced, state.banned, state.usage) = (zero, zero, R::splat(ALWAYS / 4));
            state.direction = Pair { defence: zero, cover: zero };
            rows.unwatched = !once;
            rows.defence = rows.defence & state.is_open.defence;
            rows.cover = rows.cover & state.is_open.cover;
        }
        for (v, (row, &hub)) in self.distinct.iter_mut().zip(&columns.hubs).enumerate() {
            // Once the hub is a guard, the cover row says the same and takes over the price.
            let rows = &mut self.row_prices[v];
            let is_same = self.states[hub as usize].guard & self.states[v].is_open.cover;
            rows.cover = (rows.cover + (row.price & is_same)).min(R::splat(MOST_PRICE));
            (row.price, row.direction) = (row.price & rows.unwatched, zero);
        }
    }

    /// Each lane's bound on its further guards, at its prices. A `step` must follow.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, columns: &Columns) -> [i32; LANES] {
        if self.distinct.is_empty() {
            self.price::<false>(columns)
        } else {
            self.price::<true>(columns)
        }
    }

    #[inline(always)]
    fn price<const DISTINCT: bool>(&mut self, columns: &Columns) -> [i32; LANES] {
        let zero = R::splat(0);
        let (mut bounds, mut highest) = ([0; LANES], zero);
        let (row_prices, distinct) = (&mut self.row_prices[..], &mut self.distinct[..]);
        let slots = &mut self.slots[..];
        for (k, state) in self.states.iter_mut().enumerate() {
            let (guard, free, listed) = (state.guard, state.free, &columns.listed[k]);
            let is_excluded = (guard | free).bits() == 0;
            let around = if is_excluded { &[] } else { columns.graph.neighbours(k as u32) };
            let is_hub_of = |j: u32| DISTINCT && columns.hubs[j as usize] == k as u32;

            // Posts are numbered by the neighbour that they keep private, then as listed.
            let (mut defences, mut covers) = (zero, zero);
            let mut best = Best { value: zero, choice: zero, next: zero };
            for (&j, terms) in around.iter().zip(slots.as_chunks_mut().0) {
                let rows = &row_prices[j as usize];
                (defences, covers) = (defences + rows.defence, covers + rows.cover);
                let mut value = rows.as_private(guard);
                if is_hub_of(j) {
                    value = value + distinct[j as usize].price;
                } else if DISTINCT {
                    covers = covers + distinct[j as usize].price;
                }
                *terms = [rows.defence, value];
                best.consider(value);
            }
            if !is_excluded {
                let add = |slots: &[R], [a, b]: Addition| slots[a as usize] + slots[b as usize];
                for (slot, &addition) in (2 * around.len()..).zip(&listed.shared) {
                    slots[slot] = add(slots, addition);
                }
                for &post in &listed.posts {
                    best.consider(add(slots, post));
                }
            }
            let (post, own) = (best.value.max(defences), &mut row_prices[k]);
            let mut asked = own.defence + own.cover + (own.cover & own.unwatched);
            if DISTINCT {
                asked = asked + distinct[k].price;
            }
            let earned = post + covers + asked;
            highest = highest.max((earned & free) | (post & guard));
            state.profit = earned - R::splat(columns.costs[k]);
            let taken = free & state.profit.above(zero);
            (asked - ((state.profit & taken) | (post & guard))).add_to(&mut bounds);
            state.usage =
                state.usage.scaled(R::splat(i16::MAX / 8 * 7)) + (taken & R::splat(ALWAYS / 8));

            // What that choice supplies.
            own.supply.defence = own.supply.defence + taken;
            own.supply.cover = own.supply.cover + taken + (taken & own.unwatched);
            if DISTINCT {
                distinct[k].supply = distinct[k].supply + taken;
            }
            let (is_on, has_private) = (guard | taken, best.value.above(defences));
            let (defends_all, choice) =
                (is_on & !has_private, best.choice | !(is_on & has_private));
            let mut number = zero;
            for &j in around {
                let (rows, is_chosen) = (&mut row_prices[j as usize], choice.equals(number));
                rows.supply.defence = rows.supply.defence + (defends_all | is_chosen);
                rows.supply.cover =
                    rows.supply.cover + (taken + (is_chosen & rows.is_kept_by(guard)));
                if DISTINCT {
                    let row = &mut distinct[j as usize];
                    row.supply = row.supply + if is_hub_of(j) { is_chosen } else { taken };
                }
                number = number + R::splat(1);
            }
            // Few lanes take a listed post, so only theirs are visited.
            let mut pending = choice.above(number - R::splat(1)).bits();
            while pending != 0 {
                let post = choice.values()[pending.trailing_zeros() as usize / 2];
                let is_chosen = choice.equals(R::splat(post));
                pending &= !is_chosen.bits();
                for &term in &listed.terms[post as usize - around.len()] {
                    let (j, is_private) =
                        (around[term as usize / 2], is_chosen & mask(term % 2 == 1));
                    let rows = &mut row_prices[j as usize];
                    rows.supply.defence = rows.supply.defence + is_chosen;
                    rows.supply.cover = rows.supply.cover + (is_private & rows.is_kept_by(guard));
                    if is_hub_of(j) {
                        distinct[j as usize].supply = distinct[j as usize].supply + is_private;
                    }
                }
            }
        }
        // A sum that saturated understates a profit, so its lane's bound is void.
        for (bound, &highest) in bounds.iter_mut().zip(highest.values()) {
            *bound = if highest == i16::MAX { -i32::from(i16::MAX) } else { *bound };
        }
        bounds
    }

    /// Decides the vertices whose other value would cost more than the lane's `slack`, then moves
    /// the prices, aiming to raise each lane's bound by `rise` guards.
    #[inline(always)]
    pub(super) fn step(&mut self, slack: R, rise: [f32; LANES]) {
        let (zero, one, kept) = (R::splat(0), R::splat(1), R::splat(MOMENTUM));
        let mut norms = one;
        for (state, rows) in self.states.iter_mut().zip(&mut self.row_prices) {
            let banned = state.free & (zero - state.profit).above(slack);
            state.forced = state.forced | (state.free & state.profit.above(slack));
            state.banned = state.banned | banned;
            state.free = state.free & !banned;

            let supply = std::mem::replace(&mut rows.supply, Pair { defence: zero, cover: zero });
            let (direction, is_open) = (&mut state.direction, state.is_open);
            let shortfall = supply.defence + one;
            direction.defence =
                deflect(direction.defence.scaled(kept), shortfall, rows.defence) & is_open.defence;
            let shortfall = supply.cover + one - rows.unwatched;
            direction.cover =
                deflect(direction.cover.scaled(kept), shortfall, rows.cover) & is_open.cover;
            norms = norms + (square(direction.defence) + square(direction.cover));
        }
        for (row, rows) in self.distinct.iter_mut().zip(&self.row_prices) {
            let shortfall = std::mem::replace(&mut row.supply, zero) + one;
            row.direction =
                deflect(row.direction.scaled(kept), shortfall, row.price) & rows.unwatched;
            norms = norms + square(row.direction);
        }
        // A shortfall of one adds 8 to a norm, and moves its price by a 128th of the length.
        let mut lengths = [0; LANES];
        for lane in 0..LANES {
            let length = rise[lane] * (8 * 128 * GUARD) as f32 / f32::from(norms.values()[lane]);
            lengths[lane] = length.min(32767.0) as i16;
        }
        let (lengths, most) = (R::new(lengths), R::splat(MOST_PRICE));
        for (state, rows) in self.states.iter().zip(&mut self.row_prices) {
            rows.defence =
                (rows.defence + state.direction.defence.scaled(lengths)).max(zero).min(most);
            rows.cover = (rows.cover + state.direction.cover.scaled(lengths)).max(zero).min(most);
        }
        for row in &mut self.distinct {
            row.price = (row.price + row.direction.scaled(lengths)).max(zero).min(most);
        }
    }

    /// Fills in the decisions and the merits.
    ///
    /// A good vertex to branch on is one that the relaxation mostly takes, among neighbours that
    /// are decided, in need, or short of free vertices to serve them. The weights are tuned on
    /// boards, generalised Petersen graphs and random graphs, in units of `ALWAYS`.
    #[inline(always)]
    pub(super) fn assess(&mut self, columns: &Columns) {
        for v in 0..self.states.len() {
            let (mut free, around) = (self.states[v].free, columns.graph.neighbours(v as u32));
            for &k in around {
                free = free + self.states[k as usize].free;
            }
            let (state, unwatched) = (&mut self.states[v], self.row_prices[v].unwatched);
            let share = 2 * ALWAYS / (1 + around.len().min(1024) as i16);
            let scarcity = R::splat(share / 4)
                + (free.above(R::splat(-4)) & R::splat(share / 12))
                + (free.above(R::splat(-3)) & R::splat(share / 6))
                + (free.above(R::splat(-2)) & R::splat(share / 2));
            // The profit is not needed again, so it carries what the vertex adds to a merit.
            state.profit = (!state.guard & scarcity)
                + (!state.free & R::splat(ALWAYS / 10))
                + (unwatched & R::splat(ALWAYS / 10))
                + (state.is_open.cover & !unwatched & R::splat(ALWAYS / 5));
            self.decisions[v] = (state.forced.bits(), state.banned.bits());
        }
        for (v, state) in self.states.iter().enumerate() {
            let off_target = state.usage - R::splat(ALWAYS / 5 * 4);
            let mut merit = state.profit - off_target.max(R::splat(0) - off_target);
            for &j in columns.graph.neighbours(v as u32) {
                merit = merit + self.states[j as usize].profit;
            }
            self.merits[v] = *merit.values();
        }
    }
}

#[inline(always)]
fn mask<R: Vector>(is_set: bool) -> R {
    R::splat(-i16::from(is_set))
}

/// The next direction of a price, which does not point below zero.
#[inline(always)]
fn deflect<R: Vector>(remembered: R, shortfall: R, price: R) -> R {
    let next = remembered + shortfall.times(R::splat(SHORTFALL));
    next & price.max(next).above(R::splat(0))
}

#[inline(always)]
fn square<R: Vector>(direction: R) -> R {
    let doubled = (direction + direction).max(R::splat(-i16::MAX));
    doubled.scaled(doubled)
}
