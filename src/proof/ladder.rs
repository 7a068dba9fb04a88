//! Raising a piece's certified bound, by whichever way of proving gets there first.
//!
//! An attempt is rehearsed before it is written, so one that fails leaves no text.

use std::io;

use super::attempt::{Attempt, Failure};
use super::piece::Piece;
use super::text::{Id, Text};
use super::ways::{Way, Ways};
use crate::api::Method;
use crate::problem::Cost;
use crate::run::{Control, Decline, Work};

/// With less of a budget, only the goal is tried.
const WORTH_CLIMBING: Work = 1 << 18;
/// A proof of no more work is put off, since a better one will probably replace it.
const QUICK: Work = 1 << 22;
/// The way that last succeeded in a long attempt gets this many times the budget of the others. When
/// it passes the size limit, they get this many times its work.
const LEAD: Work = 4;
/// A way that is seldom the best on such a piece gets this fraction of the budget, unless it leads.
const HANDICAP: Work = 16;
/// The shortest stride is this fraction of a typical guard.
const STRIDES_PER_GUARD: u64 = 4;

/// Where the ladders of one proof write.
pub(super) struct Desk<'a, 'b> {
    pub(super) text: Text<'b>,
    /// Bytes that the proofs which are put off will take.
    pub(super) reserved: u64,
    /// On all rehearsals.
    pub(super) spent: Work,
    /// Hears how long the text is, now and then.
    pub(super) watch: &'a dyn Fn(u64),
}

#[derive(Clone, Copy)]
struct Rehearsal {
    aim: Cost,
    way: Way,
    work: Work,
    bytes: u64,
}

pub(super) struct Ladder<'a> {
    pub(super) piece: &'a Piece<'a>,
    ways: Ways,
    /// What may still raise the bound, the latest to succeed first.
    contenders: Vec<Way>,
    /// No set is known to cost less.
    pub(super) goal: Cost,
    /// The bound that is written, and its constraint.
    pub(super) certified: (Cost, Id),
    /// The last rehearsal that succeeded, and one that is yet to be written.
    best: Option<Rehearsal>,
    put_off: Option<Rehearsal>,
    /// The next aim is this, which is mostly the least that some root proves, or else a stride above
    /// the bound.
    foothold: Cost,
    stride: u64,
    /// The most budget that is still given.
    patience: Work,
    /// Why a way gave up.
    pub(super) obstacle: Option<Failure>,
}

impl<'a> Ladder<'a> {
    pub(super) fn new(piece: &'a Piece<'a>, control: &Control) -> Self {
        let mut ladder = Self {
            piece,
            ways: Ways::default(),
            contenders: Way::ALL.to_vec(),
            goal: piece.best,
            certified: Default::default(),
            best: None,
            put_off: None,
            foothold: Cost::ZERO,
            stride: 0,
            patience: Work::MAX,
            obstacle: None,
        };
        ladder
            .contenders
            .retain(|way| way.method() == control.options.method && way.is_switched_on(control));
        if ladder.contenders.is_empty() {
            ladder.give_way("no proof uses it", control);
        }
        ladder
    }

    /// Lets in the ways that were not asked for.
    fn give_way(&mut self, reason: &str, control: &Control) {
        let method = control.options.method;
        self.contenders = Way::ALL.to_vec();
        self.contenders.retain(|way| way.method() != method && way.is_switched_on(control));
        if method != Method::Auto {
            control.note(format!("the method {} gave way to others: {reason}", method.name()));
        }
    }

    pub(super) fn bound(&self) -> Cost {
        self.put_off.map_or(self.certified.0, |it| it.aim)
    }

    pub(super) fn is_open(&self) -> bool {
        self.bound() < self.goal && !self.contenders.is_empty()
    }

    fn shortest_stride(&self) -> u64 {
        self.piece.scale.typical().0.div_ceil(STRIDES_PER_GUARD)
    }

    /// Climbs while attempts of up to `budget` succeed.
    pub(super) fn climb(&mut self, budget: Work, desk: &mut Desk, control: &Control) {
        let mut leaps = self.best.is_none() && (budget <= WORTH_CLIMBING || self.foothold.0 == 0);
        while self.is_open() && !control.poll(0) {
            self.stride = self.stride.max(self.shortest_stride());
            let next = self.foothold.max(self.bound() + Cost(self.stride)).min(self.goal);
            let aim = if leaps { self.goal } else { next };
            match self.race(aim, budget, desk, control) {
                Some(rehearsal) => self.accept(rehearsal, desk, control),
                // Far below a root's bound, the way that wins says nothing of the goal.
                None if leaps && budget >= WORTH_CLIMBING && self.foothold.0 > 0 => {}
                None => return self.stride /= 2,
            }
            leaps = false;
        }
    }

    /// The quickest bound that is worth having.
    pub(super) fn prove_root(&mut self, budget: Work, desk: &mut Desk, control: &Control) {
        (self.contenders, self.foothold) = (vec![Way::Priced], Cost::ZERO);
        let mut rehearsal =
            self.is_open().then(|| self.race(self.goal, budget, desk, control)).flatten();
        if rehearsal.is_none() && self.foothold > self.bound() {
            rehearsal = self.race(self.foothold, 2 * budget, desk, control);
        }
        rehearsal.into_iter().for_each(|rehearsal| self.accept(rehearsal, desk, control));
    }

    fn accept(&mut self, rehearsal: Rehearsal, desk: &mut Desk, control: &Control) {
        if self.best.is_some_and(|last| rehearsal.work < 2 * last.work) {
            self.stride *= 2;
        }
        self.best = Some(rehearsal);
        self.contenders.sort_by_key(|&way| way != rehearsal.way);
        if rehearsal.work <= QUICK {
            self.put_off(Some(rehearsal), desk);
        } else if self.write(rehearsal, desk, control) {
            self.put_off(None, desk);
        }
    }

    fn put_off(&mut self, rehearsal: Option<Rehearsal>, desk: &mut Desk) {
        desk.reserved -= self.reserved();
        self.put_off = rehearsal;
        desk.reserved += self.reserved();
    }

    fn reserved(&self) -> u64 {
        self.put_off.map_or(0, |it| it.bytes)
    }

    /// By how much a way's budget is divided.
    fn share(&self, way: Way) -> Work {
        let leader = self.best.filter(|best| best.work >= WORTH_CLIMBING).map(|best| best.way);
        match leader {
            _ if leader == Some(way) || self.contenders.len() == 1 => 1,
            _ if way.is_unpromising(self.piece) => HANDICAP,
            Some(_) => LEAD,
            None => 1,
        }
    }

    /// The first rehearsal that succeeds.
    fn race(
        &mut self,
        aim: Cost,
        budget: Work,
        desk: &mut Desk,
        control: &Control,
    ) -> Option<Rehearsal> {
        let room = desk.text.room().saturating_sub(desk.reserved - self.reserved());
        let (Cost(rise), mut roots, mut lacks_budget) = (aim - self.bound(), Vec::new(), false);
        for way in self.contenders.clone() {
            let share = self.share(way);
            let budget = budget / share;
            let mut nowhere = io::sink();
            let mut text = Text::new(&mut nowhere, desk.text.next(), room);
            let mut attempt = Attempt::new(
                self.piece,
                aim,
                budget.min(self.patience),
                &mut text,
                control,
                &|_| (),
            );
            let (outcome, work) = (self.ways.prove(way, budget, &mut attempt), attempt.work());
            desk.spent += work;
            roots
                .extend(Some(attempt.root_bound).filter(|&root| self.bound() < root && root < aim));
            match outcome {
                Ok(_) => return Some(Rehearsal { aim, way, work, bytes: text.bytes() }),
                Err(_) if control.stopped().is_some() => break,
                Err(Failure::Untrue) => {
                    self.goal = aim - Cost(1);
                    break;
                }
                Err(Failure::Budget) if budget < self.patience => lacks_budget |= way != Way::Bare,
                Err(Failure::Budget | Failure::Size | Failure::Declined(Decline::Outgrown))
                    if rise > self.shortest_stride() => {}
                Err(failure) => {
                    if share == 1 && failure == Failure::Size {
                        self.patience = WORTH_CLIMBING.max(LEAD * work);
                    }
                    self.give_up(way, failure, control);
                }
            }
        }
        self.foothold = match roots.into_iter().min() {
            Some(root) => root,
            None if lacks_budget => self.foothold,
            None => self.bound() + Cost(rise.div_ceil(2)),
        };
        None
    }

    fn give_up(&mut self, way: Way, failure: Failure, control: &Control) {
        self.contenders.retain(|&other| other != way);
        self.obstacle = self.obstacle.filter(|&it| it == Failure::Size).or(Some(failure));
        if let Failure::Declined(reason) = failure
            && self.contenders.is_empty()
            && way.method() == control.options.method
        {
            self.give_way(reason.reason(), control);
        }
    }

    /// Writes the proof that is put off, if any.
    pub(super) fn finish(&mut self, desk: &mut Desk, control: &Control) {
        if let Some(rehearsal) = self.put_off {
            self.put_off(None, desk);
            self.write(rehearsal, desk, control);
        }
    }

    /// False when a limit cuts it short.
    fn write(
        &mut self,
        Rehearsal { aim, way, .. }: Rehearsal,
        desk: &mut Desk,
        control: &Control,
    ) -> bool {
        let mut attempt =
            Attempt::new(self.piece, aim, Work::MAX, &mut desk.text, control, desk.watch);
        let outcome = self.ways.prove(way, 0, &mut attempt);
        match outcome {
            Ok(id) => self.certified = (aim, id),
            Err(_) if control.stopped().is_some() => {}
            Err(failure) => self.give_up(way, failure, control),
        }
        outcome.is_ok()
    }
}
