//! A radius and a budget, through every command.

use serde_json::json;

use super::scratch::Scratch;

/// A road of five junctions, 100 apart, with a longer parallel edge.
fn with_road(name: &str) -> Scratch {
    let road = "from,to,m\nA,B,100\nB,A,900\nB,=C,100\n=C,D,100\nD,E,100\n";
    Scratch::with_file(name, "road.csv", road)
}

#[test]
fn every_command_takes_a_radius() {
    let scratch = with_road("reach-commands");
    for (command, status, text) in [
        ("solve", 0, "2 guards within a radius of 200, proved optimal"),
        ("solve --problem domination --format json", 0, r#""edges":7,"radius":200,"#),
        (
            "solve --problem domination --format vertices",
            0,
            "A,0,'=C,200.0\nB,0,'=C,100.0\n'=C,1,,\n",
        ),
        ("solve --format geojson", 2, "no coordinates"),
        ("verify --guards A,D", 0, "valid"),
        ("verify --guards A", 1, "D"),
        ("enumerate --problem domination", 0, "minimum sets: 1"),
        ("enumerate --format vertices", 2, "only `solve`"),
        ("export", 0, "Minimize"),
        ("generate", 0, "p ds 5 7"),
        ("prove --output proof", 0, "within a radius of 200, proved optimal"),
        ("draw", 0, "<svg"),
    ] {
        scratch
            .run(&format!("secdom {command} road.csv --length m --radius 200"))
            .assert(status, text);
    }
    scratch.run("secdom solve road.csv --length m").assert(2, "give --radius or --budget");
    scratch.run("secdom solve path:9 --radius 4 --problem domination").assert(0, "guards: 5\n");
    scratch.run("secdom solve path:9 --radius=-1").assert(2, "not between");
    scratch.run("secdom solve path:2..3 --format vertices").assert(2, "holds one graph");
}

#[test]
fn parts_merge_only_at_one_radius() {
    let scratch = with_road("reach-parts");
    let part = |i, radius| {
        format!("secdom solve road.csv --length m --radius {radius} --part {i}/2 --format json")
    };
    scratch.run(&format!("{} > 1; {} > 2; {} > other", part(1, 200), part(2, 200), part(2, 300)));
    scratch.run("secdom merge 1 2").assert(0, "2 guards within a radius of 200, proved optimal");
    scratch.run("secdom merge 1 other").assert(2, "the radius differs");
    scratch.run("secdom verify road.csv --solution 1").assert(1, "for a radius of 200");
}

#[test]
fn a_budget_finds_the_least_radius() {
    let scratch = with_road("reach-budget");
    let solve = "secdom solve road.csv --length m --budget";
    let report = scratch.run(&format!("{solve} 1 --format json")).reports().remove(0);
    let fields =
        ["status", "size", "radius", "radius_lower_bound", "edges"].map(|field| &report[field]);
    assert_eq!(json!(fields), json!(["optimal", 1, 400, 400, 10]));
    scratch.run(&format!("{solve} 0")).assert(0, "infeasible: the budget is too small");
    scratch.run(&format!("{solve} 1 --radius 5")).assert(2, "cannot be used with");
    scratch.run("printf 'A,1.5\\nE,1\\n' > sites.csv");
    let sited = format!("{solve} 2.5 --problem domination --costs sites.csv --sites sites.csv");
    scratch.run(&sited).assert(0, "2 guards at a cost of 2.5 within a radius of 200");
}
