//! Costs, through every command.

use serde_json::json;

use super::scratch::Scratch;

/// On the path of five, the cheapest secure set is 1, 3, 5.
fn with_costs(name: &str) -> Scratch {
    let table = "vertex,cost\n1,0.1\n2,7.5\n3,0.2\n4,7.5\n5,0\n";
    Scratch::with_file(name, "costs.csv", table)
}

#[test]
fn reports_state_the_exact_cost_and_no_bound_on_the_size() {
    let scratch = with_costs("costs-solve");
    let report =
        scratch.run("secdom solve path:5 --costs costs.csv --format json").reports().remove(0);
    let fields = ["status", "size", "lower_bound", "cost", "cost_lower_bound", "guards"];
    let expected = json!(["optimal", 3, null, 0.3, 0.3, ["1", "3", "5"]]);
    assert_eq!(json!(fields.map(|field| &report[field])), expected);
    let plain = scratch.run("secdom solve path:5 --format json").reports().remove(0);
    assert!(plain.get("cost").is_none() && plain.get("cost_lower_bound").is_none());
    for (command, text) in [
        ("solve path:5", "3 guards at a cost of 0.3, proved optimal"),
        ("solve path:5 --bound lp", "3 guards at a cost of 0.3, proved optimal"),
        ("solve path:5 --format csv", "reason,cost,cost_lower_bound\n"),
        ("solve path:5 --format csv", ",,,,0.3,0.3\n"),
        ("solve path:5 --require 2 --progress", "progress: best "),
        ("verify path:5 --guards 2,3,4,4", "valid, 3 guards at a cost of 15.2"),
        ("verify path:5 --guards 2,3,4 --format json", r#""cost":15.2"#),
        ("draw path:5", "secure: 3 guards at a cost of 0.3, optimal"),
        ("export path:5", "guards: 0.1 x1 + 7.5 x2 + 0.2 x3 + 7.5 x4 + 0 x5\n"),
        ("export path:5 --format mps", "x2 guards 7.5\n"),
    ] {
        scratch.run(&format!("secdom {command} --costs costs.csv")).assert(0, text);
    }
    scratch.run("secdom generate path:5 --costs costs.csv").assert(2, "takes no costs");
}

#[test]
fn a_spare_guard_that_costs_nothing_is_left_out_of_a_solution_and_listed_as_an_option() {
    let scratch = Scratch::new("costs-zero");
    scratch.run("printf 'vertex,cost\\n1,0\\n2,0\\n3,4\\n' > costs.csv");
    let request = "complete:3 --costs costs.csv";
    scratch.run(&format!("secdom solve {request}")).assert(0, "1 guard at a cost of 0, proved");
    let listed = scratch.run(&format!("secdom enumerate {request} | sort"));
    listed.assert(0, "minimum sets: 3, each of cost 0");
    assert_eq!(listed.out, "1\n1,2\n2\n");
}

#[test]
fn parts_with_costs_merge_only_with_their_own() {
    let scratch = with_costs("costs-parts");
    scratch.run(
        "for i in 1 2; do secdom solve path:5 --costs costs.csv --part $i/2 --format json > $i; done
         secdom solve path:5 --part 2/2 --format json > plain",
    );
    scratch.run("secdom merge 1 2").assert(0, "3 guards at a cost of 0.3, proved optimal");
    scratch.run("secdom merge 1 2 --format csv").assert(0, ",0.3,0.3\n");
    scratch.run("secdom merge 1").assert(0, "feasible but not proved; no set costs less than");
    scratch.run("secdom merge 1 plain").assert(2, "the costs differ");
}
