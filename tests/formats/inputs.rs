//! Every row of `tests/inputs/expected.tsv`.

use std::fs;
use std::path::Path;

use secdom::io::{Network, ReadError, ReadOptions};
use secdom::{Costs, Options, solve};

use crate::{advised, one};

/// The words by which a refusal must name the format or the real doubt.
const REFUSALS: &[(&str, &str)] = &[
    ("benchmark.hcp", "TSPLIB"),
    ("blocklist.lgl", "LGL"),
    ("coordinates-segments.csv", "coordinates"),
    ("costlist-row.csv", "a row for each vertex"),
    ("costthousands-semicolon.csv", "decimals or thousands"),
    ("damaged-metis.graph", "METIS"),
    ("degreefirst-cube.txt", "list of neighbours"),
    ("metis-cut-weights.graph", "METIS"),
    ("minusone-named.csv", "`-1` may stand for no edge"),
    ("nodetable-buses.csv", "table of nodes"),
    ("sections-six.dat", "sections"),
    ("showg-e.txt", "several edges"),
    ("nautytext.txt", "line 1"),
    ("oddmatrix.net", "3 rows of 2 numbers"),
    ("spacednames.edgelist", "quotes round names"),
    ("twomode.txt", "--two-mode"),
    ("utility.m", "MATPOWER"),
];

/// The last five columns of the table, with `-` where it has that.
fn facts(network: &Network, costs: Option<Costs>, with_names: bool) -> [String; 5] {
    let (graph, mut options) = (network.graph(), Options::default());
    options.costs = costs;
    let guards = solve(graph, &options).unwrap().guards;
    let names: Vec<_> = graph.vertices().map(|v| network.name(v).to_string()).collect();
    let (size, cost) = match options.costs {
        Some(costs) => ("-".into(), costs.decimal(costs.total(&guards))),
        None => (guards.len().to_string(), "-".into()),
    };
    let names = if with_names { names.join("|") } else { "-".into() };
    [graph.vertex_count().to_string(), graph.edge_count().to_string(), size, cost, names]
}

#[test]
fn every_input_gives_what_is_expected() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let files = table.lines().count() + table.matches("--costs ").count();
    assert_eq!(files, fs::read_dir(&folder).unwrap().count());
    let mut wrong = Vec::new();
    for row in table.lines().skip(1) {
        let [name, must, flag, expected @ ..] = &row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let read = |mut options: ReadOptions| -> Result<_, ReadError> {
            let (flag, value) = flag.split_once(' ').unwrap_or((flag, ""));
            if !["-", "--costs"].contains(&flag) {
                options.set(flag, value).unwrap();
            }
            let network = one(fs::read(folder.join(name)).unwrap(), |o| *o = options)?;
            let mut costs = network.costs().cloned();
            if flag == "--costs" {
                let table = fs::File::open(folder.join(value)).unwrap();
                costs = Some(network.read_costs(table, &ReadOptions::default())?.0);
            }
            assert!(*must != "note" || !network.notes().is_empty(), "{name}");
            Ok(facts(&network, costs, expected[4] != "-"))
        };
        let refusal = REFUSALS.iter().find(|(refused, _)| refused == name);
        // Standard input has no name, and only METIS needs its extension.
        let file_names = [Some(name.to_string()), None];
        for file_name in file_names.into_iter().take(if *must == "refuse" { 1 } else { 2 }) {
            let mut options = ReadOptions::default();
            options.file_name = file_name;
            let result = read(options);
            let is_right = match (&result, refusal) {
                (Ok(facts), None) => facts == expected,
                (Err(error), Some((_, words))) if must.ends_with("refuse") => {
                    error.to_string().contains(words)
                        && advised(&error.cause).is_none_or(|advice| {
                            *name == "damaged-metis.graph"
                                || read(advice).is_ok_and(|it| it == expected)
                        })
                }
                _ => false,
            };
            wrong.extend((!is_right).then(|| format!("{name}: {result:?}")));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
