//! The one door to minilp.
//!
//! minilp works in floating point, panics on a singular basis, and may call a feasible program
//! infeasible. Each of those costs the caller a bound and nothing more. Where a panic cannot be
//! caught, it is never called.

use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::Solution;

/// Runs a solve. Nothing that a panic leaves half done may be used again, so `solve` must own or
/// only read its data.
pub(crate) fn contain(solve: impl FnOnce() -> Result<Solution, minilp::Error>) -> Option<Solution> {
    cfg!(panic = "unwind").then_some(())?;
    let solution = catch_unwind(AssertUnwindSafe(solve)).ok()?.ok()?;
    solution.objective().is_finite().then_some(solution)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_in_minilp_is_a_missing_bound() {
        let mut program = minilp::Problem::new(minilp::OptimizationDirection::Minimize);
        let x = program.add_var(1.0, (0.0, 1.0));
        let names_x_twice = || {
            program.add_constraint([(x, 1.0), (x, 1.0)], minilp::ComparisonOp::Ge, 1.0);
            program.solve()
        };
        assert!(super::contain(names_x_twice).is_none());
    }
}
