//! What an engine, a bound or a reduction has been proved right for.

use super::{Instance, Need};
use crate::problem::Problem;
use crate::run::Decline;

/// An allow-list, so that anything new is declined until someone has thought it through.
#[derive(Clone, Copy)]
pub(crate) struct Support {
    pub(crate) problems: &'static [Problem],
    pub(crate) needs: &'static [Need],
    pub(crate) takes_costs: bool,
}

impl Support {
    pub(crate) fn check(self, instance: &Instance) -> Result<(), Decline> {
        Decline::Problem.unless(self.problems.contains(&instance.problem))?;
        let is_known = |(need, &domain): (&Need, _)| {
            self.needs.contains(need) && need.fits(instance.problem, domain)
        };
        Decline::Problem.unless(instance.needs.iter().zip(&instance.domains).all(is_known))?;
        Decline::Costs.unless(self.takes_costs || !instance.has_costs())
    }

    pub(crate) fn covers(self, instance: &Instance) -> bool {
        self.check(instance).is_ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::instance::Domain;
    use crate::testing::family;

    #[test]
    fn a_listed_need_is_declined_where_it_does_not_fit() {
        let needs = &[Need::Full, Need::Nothing, Need::Watch, Need::TwoWatchers];
        let support = Support { problems: Problem::EVERY, needs, takes_costs: true };
        for (problem, need, domain, is_covered) in [
            (Problem::Secure, Need::TwoWatchers, Domain::Empty, true),
            (Problem::Secure, Need::TwoWatchers, Domain::Free, false),
            (Problem::Secure, Need::Watch, Domain::Guard, false),
            (Problem::Domination, Need::Watch, Domain::Empty, false),
            (Problem::Domination, Need::Nothing, Domain::Free, true),
            (Problem::Connected, Need::Nothing, Domain::Free, false),
        ] {
            let mut instance = family("cycle:5", problem);
            (instance.needs[0], instance.domains[0]) = (need, domain);
            assert_eq!(support.covers(&instance), is_covered, "{instance:?}");
        }
    }
}
