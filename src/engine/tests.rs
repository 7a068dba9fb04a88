//! What holds across the engines.

use super::Observed;
use crate::api::{Options, Technique};
use crate::base::rng::Rng;
use crate::bound::prices::{Pricer, UNIT};
use crate::instance::posts::Posts;
use crate::problem::Problem;
use crate::run::{Decline, Work};
use crate::schedule::Kind;
use crate::testing::*;

#[test]
fn each_engine_is_honest_on_what_it_supports_and_declines_the_rest() {
    let mut rng = Rng::new(1);
    for kind in Kind::ALL {
        for round in 0..400 {
            let instance = varied_instance(&mut rng, Kind::Tree.support(), 10);
            let mut is_supported = kind.support().covers(&instance);
            let options = on_threads(1 + round % 2);
            let is_solved = run_honestly(&instance, &options, |task| match kind.build(task) {
                Ok(mut engine) => {
                    let turns = if kind.is_exact() { usize::MAX } else { 3 };
                    (0..turns).find(|_| task.is_solved() || !engine.run(task, 200));
                    assert!(is_supported);
                }
                Err(Decline::Grading) if kind == Kind::Sweep => is_supported = false,
                // These two decline graphs without small cuts.
                Err(Decline::Width) if matches!(kind, Kind::Regions | Kind::Windows) => {}
                Err(Decline::SwitchedOff) if super::IS_COMPACT => {}
                Err(decline) => assert_eq!(Err(decline), kind.support().check(&instance)),
            });
            assert!(is_solved || !(is_supported && kind.is_exact()), "{kind:?} on {instance:?}");
        }
    }
}

/// The tree's prices, the root prices and the cuts each lay the post relaxation out in a way of
/// their own. On a regular graph without triangles all three have the same rows that bind.
#[test]
fn the_three_layouts_of_the_relaxation_agree() {
    for name in ["torus:9", "gp:30,2", "hypercube:6", "cycle:50"] {
        let instance = family(name, Problem::Secure);
        let options = Options { without: vec![Technique::Symmetry], ..on_threads(1) };
        let root = |kind: Kind, budget: Work, read: fn(&Observed) -> Option<f64>| {
            with_task(&instance, &options, None, |task| {
                let (mut engine, mut observed) = (kind.build(task).unwrap(), Observed::default());
                // The cuts have solved their first rows once their first round is over.
                while read(&observed).is_none()
                    || (kind == Kind::Cuts && calls(task, "cuts-rounds") == 0)
                {
                    engine.run(task, budget);
                    engine.observe(&mut observed);
                }
                read(&observed).unwrap()
            })
        };
        let prices = with_task(&instance, &options, None, |task| {
            let posts = Posts::new(&instance, usize::MAX, task.control).unwrap();
            let mut pricer = Pricer::new(task, &posts, task.scale());
            pricer.improve(&instance, &posts, task.control, Work::MAX);
            pricer.prices().bound() as f64 / UNIT as f64
        });
        let (tree, cuts) =
            (root(Kind::Tree, 200, |it| it.tree_root), root(Kind::Cuts, 1, |it| it.cuts_root));
        assert!((cuts - prices).abs() < 0.01, "{name}: cuts {cuts}, prices {prices}");
        assert!(
            (0.97 * prices..prices + 0.01).contains(&tree),
            "{name}: tree {tree}, prices {prices}"
        );
    }
}
