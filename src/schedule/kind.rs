//! The table of engines.

use super::relaxation::{self, Relaxation};
use crate::api::{Method, Technique};
use crate::bound::packing;
use crate::engine::connected_sweep::{self, ConnectedSweep};
use crate::engine::cuts::{self, Cuts, FirstOrder};
use crate::engine::decomposition::{self, Decomposition};
use crate::engine::local_search::{self, LocalSearch};
use crate::engine::sweep::{self, Sweep};
use crate::engine::{Engine, IS_COMPACT, tree};
use crate::instance::{Instance, Support, Task};
use crate::run::{Control, Decline, Work};
use crate::subproblem::regions::Regions;
use crate::subproblem::windows::{self, Windows};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Packing,
    Decomposition,
    LocalSearch,
    Tree,
    Sweep,
    ConnectedSweep,
    Cuts,
    FirstOrder,
    Relaxation,
    Regions,
    Windows,
    Repair,
}

struct Description {
    name: &'static str,
    support: Support,
    /// What `--without` calls it.
    switch: Option<Technique>,
    /// What `--method` calls it. Only the exact searches, which can end in a proof, have one.
    method: Option<Method>,
}

impl Kind {
    /// In the order that settles ties between them.
    pub(crate) const ALL: [Self; 12] = [
        Self::Packing,
        Self::Decomposition,
        Self::LocalSearch,
        Self::Tree,
        Self::Sweep,
        Self::ConnectedSweep,
        Self::Cuts,
        Self::FirstOrder,
        Self::Relaxation,
        Self::Regions,
        Self::Windows,
        Self::Repair,
    ];

    #[rustfmt::skip]
    fn description(self) -> Description {
        use {Method as M, Technique as T};
        let (name, support, switch, method) = match self {
            Self::Packing        => ("packing",         packing::SUPPORT,         Some(T::Counting),      None),
            Self::Decomposition  => ("decomposition",   decomposition::SUPPORT,   Some(T::Decomposition), Some(M::Decomposition)),
            Self::LocalSearch    => ("local-search",    local_search::SUPPORT,    Some(T::LocalSearch),   None),
            Self::Tree           => ("tree",            tree::SUPPORT,            None,                   Some(M::Tree)),
            Self::Sweep          => ("sweep",           sweep::SUPPORT,           Some(T::Sweep),         Some(M::Sweep)),
            Self::ConnectedSweep => ("connected-sweep", connected_sweep::SUPPORT, Some(T::Sweep),         Some(M::Sweep)),
            Self::Cuts           => ("cuts",            cuts::SUPPORT,            Some(T::Cuts),          Some(M::Cuts)),
            Self::FirstOrder     => ("first-order",     cuts::SUPPORT,            Some(T::Prices),        None),
            Self::Relaxation     => ("relaxation",      relaxation::SUPPORT,      Some(T::Relaxation),    None),
            Self::Regions        => ("regions",         decomposition::SUPPORT,   Some(T::Regions),       None),
            Self::Windows        => ("windows",         windows::SUPPORT,         Some(T::Windows),       None),
            Self::Repair         => ("repair",          windows::SUPPORT,         Some(T::LocalSearch),   None),
        };
        Description { name, support, switch, method }
    }

    pub(crate) fn name(self) -> &'static str {
        self.description().name
    }

    pub(crate) fn support(self) -> Support {
        self.description().support
    }

    pub(crate) fn method(self) -> Option<Method> {
        self.description().method
    }

    pub(crate) fn is_exact(self) -> bool {
        self.method().is_some()
    }

    pub(crate) fn proves_bounds(self) -> bool {
        !matches!(self, Self::LocalSearch | Self::Windows | Self::Repair)
    }

    /// Whether it supports the instance, and is switched on.
    pub(crate) fn admits(self, instance: &Instance, control: &Control) -> Result<(), Decline> {
        let Description { support, switch, .. } = self.description();
        support.check(instance)?;
        Decline::SwitchedOff.unless(switch.is_none_or(|technique| control.uses(technique)))
    }

    pub(crate) fn build(self, task: &Task) -> Result<Box<dyn Engine>, Decline> {
        self.admits(task.instance, task.control)?;
        Ok(match self {
            Self::Packing => Box::new(Packing),
            Self::Decomposition => Box::new(Decomposition::new(task)?),
            Self::LocalSearch => Box::new(LocalSearch::new(task, task.control.options.seed)?),
            Self::Repair => Box::new(LocalSearch::repairing(task, task.control.options.seed)?),
            Self::Tree => tree::new(task)?,
            Self::Sweep => Box::new(Sweep::new(task)?),
            Self::ConnectedSweep => Box::new(ConnectedSweep::new(task)?),
            Self::Cuts => Box::new(Cuts::new(task)?),
            Self::Relaxation | Self::Regions | Self::Windows if IS_COMPACT => {
                return Err(Decline::SwitchedOff);
            }
            Self::Relaxation => Box::new(Relaxation::new(task)?),
            Self::Regions => Box::new(Regions::new(task)?),
            Self::FirstOrder => Box::new(FirstOrder::new(task)?),
            Self::Windows => Box::new(Windows::new(task)?),
        })
    }
}

struct Packing;

impl Engine for Packing {
    fn run(&mut self, task: &Task, _: Work) -> bool {
        packing::prove(task);
        false
    }
}
