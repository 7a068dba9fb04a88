//! Seeded graphs and costs as tables whose columns are shuffled, renamed or unnamed, and stand among
//! decoys. Each is read right or refused, and a refusal's advice gives the right result.

use std::collections::BTreeSet;

use secdom::io::{Network, ReadError, ReadOptions};

use crate::one;

const TABLES: u64 = 700;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 ^ self.0 >> 29).wrapping_mul(0xbf58476d1ce4e5b9) >> 33) as usize % bound
    }

    pub fn pick<'a>(&mut self, words: &'a str) -> &'a str {
        let words: Vec<_> = words.split(' ').collect();
        words[self.below(words.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|at| items.swap(at, self.below(at + 1)));
    }
}

/// A column's usual heading and its cells.
pub type Column = (String, Vec<String>);

/// A random tree, alone or with more edges; a ring with chords; or a grid.
pub fn edges(random: &mut Random, order: usize) -> Vec<(usize, usize)> {
    let (kind, mut edges) = (random.below(6), BTreeSet::new());
    for v in 1..order {
        match kind {
            0 => edges.extend([(v - 1, v), (0, order - 1)]),
            1 => edges.extend(
                (v % 4 > 0).then(|| (v - 1, v)).into_iter().chain((v > 3).then(|| (v - 4, v))),
            ),
            _ => edges.extend([(random.below(v), v)]),
        }
    }
    for _ in 0..[3, 0, 0, order / 4, order / 2, 2 * order][kind] {
        let (u, v) = (random.below(order), random.below(order));
        edges.extend((u != v).then_some((u.min(v), u.max(v))));
    }
    let mut edges = Vec::from_iter(edges);
    if random.below(2) == 0 {
        random.shuffle(&mut edges);
        edges.iter_mut().filter(|_| random.below(2) == 0).for_each(|edge| *edge = (edge.1, edge.0));
    }
    edges
}

pub fn names(random: &mut Random, order: usize) -> Vec<String> {
    let (style, mut id) = (random.below(6), 100 + random.below(90_000));
    let mut names: Vec<_> = (0..order)
        .map(|v| match style {
            0 => v.to_string(),
            1 => (v + 1).to_string(),
            2 => (v + 101).to_string(),
            3 => {
                id += 1 + random.below(400);
                id.to_string()
            }
            4 => format!("N{v}"),
            _ => [v % 10, v / 10 % 10, v / 100]
                .map(|at| &"kalomirutesanobidufe"[2 * at..][..2])
                .concat(),
        })
        .collect();
    if random.below(2) == 0 {
        random.shuffle(&mut names);
    }
    names
}

pub fn decoy(random: &mut Random, rows: usize, kind: usize) -> Column {
    let (first, mut ranks) = (random.below(2), Vec::from_iter(1..=rows));
    random.shuffle(&mut ranks);
    let headings = [
        "FID OBJECTID id No row",
        "rank priority",
        "x lon",
        "y lat",
        "easting",
        "kind owner",
        "zone lanes",
        "kv",
        "year built",
        "date",
    ];
    let cell = |row: usize| match kind {
        0 => (row + first).to_string(),
        1 => ranks[row].to_string(),
        2 => format!("-102.{:04}", random.below(10_000)),
        3 => format!("21.{:04}", random.below(10_000)),
        4 => (500_000 + random.below(9000)).to_string(),
        5 => random.pick("main side rail").into(),
        6 => (1 + random.below(3)).to_string(),
        7 => random.pick("110 220 380").into(),
        8 => (1960 + random.below(60)).to_string(),
        _ => format!("2021-0{}-{}", 1 + random.below(9), 10 + random.below(19)),
    };
    let cells = (0..rows).map(cell).collect();
    (random.pick(headings[kind]).into(), cells)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Headings {
    Usual,
    Renamed,
    Unnamed,
}

pub fn write(random: &mut Random, columns: &[Column], headings: Headings) -> String {
    let delimiter = [",", ";", "\t", " "][random.below(4)];
    let mut unknown = ["alfa", "bravo", "cerro", "delta", "echo", "fuente", "golf"];
    random.shuffle(&mut unknown);
    let heading = |(at, column): (usize, &Column)| match headings {
        Headings::Usual => column.0.clone(),
        _ => unknown[at].into(),
    };
    let header =
        (headings != Headings::Unnamed).then(|| columns.iter().enumerate().map(heading).collect());
    let rows = (0..columns[0].1.len())
        .map(|row| Vec::from_iter(columns.iter().map(|column| column.1[row].clone())));
    header.into_iter().chain(rows).map(|row| row.join(delimiter) + "\n").collect()
}

/// The table of two `columns` among decoys, and the numbers of those two.
fn hide(random: &mut Random, columns: [Column; 2], headings: Headings) -> (String, String) {
    let (rows, mut kinds) = (columns[0].1.len(), Vec::from_iter(0..10));
    random.shuffle(&mut kinds);
    let mut all = columns.to_vec();
    all.extend(kinds[..random.below(5)].iter().map(|&kind| decoy(random, rows, kind)));
    random.shuffle(&mut all);
    let [u, v] = columns.map(|column| all.iter().position(|other| *other == column).unwrap() + 1);
    (write(random, &all, headings), format!("{u},{v}"))
}

pub fn edge_names(network: &Network) -> BTreeSet<[String; 2]> {
    network
        .graph()
        .edges()
        .map(|(u, v)| sorted([u, v].map(|end| network.name(end).to_string())))
        .collect()
}

pub fn sorted(mut ends: [String; 2]) -> [String; 2] {
    ends.sort();
    ends
}

/// Whether the table is read with no option. After a refusal it takes the first option that is
/// advised, as spelt out, or else with the true `columns`.
fn is_read<T: PartialEq>(
    read: impl Fn(&ReadOptions) -> Result<T, ReadError>,
    expected: &T,
    columns: &str,
) -> Result<bool, String> {
    let mut options = ReadOptions::default();
    for advised in 0..3 {
        let cause = match read(&options) {
            Ok(found) if found == *expected => return Ok(advised == 0),
            Ok(_) => return Err(format!("misread with {options:?}")),
            Err(error) => error.cause,
        };
        let advice = cause.find("--").map(|at| &cause[at..]).ok_or(cause.clone())?;
        match advice.split(' ').collect::<Vec<_>>()[..] {
            [flag, value, ..] if flag.ends_with("columns") && !value.contains(',') => {
                options.set(flag, columns)
            }
            [flag, value, ..] => options.set(flag, value),
            _ => return Err(cause),
        }
        .map_err(|_| cause.clone())?;
    }
    Err("the advice leads nowhere".into())
}

/// Prints the share that is read with no option, for each kind of headings, and holds it to `least`.
fn survey(
    what: &str,
    least: [u64; 3],
    table: impl Fn(&mut Random, Headings) -> (String, Result<bool, String>),
) {
    let (mut wrong, mut shares) = (Vec::new(), Vec::new());
    for (headings, least) in
        [Headings::Usual, Headings::Renamed, Headings::Unnamed].into_iter().zip(least)
    {
        let mut read = 0;
        for seed in 0..TABLES {
            match table(&mut Random(3 * seed + headings as u64), headings) {
                (_, Ok(is_read)) => read += u64::from(is_read),
                (text, Err(fault)) => wrong.push(format!("{fault}\n{text}")),
            }
        }
        println!(
            "{what}, {headings:?}: {:.1}% read with no option",
            100.0 * read as f64 / TABLES as f64
        );
        shares.push(100 * read >= least * TABLES);
    }
    wrong.sort_by_key(String::len);
    assert!(
        wrong.is_empty(),
        "{} wrong, such as\n{}",
        wrong.len(),
        wrong[..wrong.len().min(8)].join("\n")
    );
    assert_eq!(shares, [true; 3]);
}

#[test]
fn edges_among_decoys_are_read_right_or_refused() {
    survey("edges", [97, 90, 90], |random, headings| {
        let order = 8 + random.below(50);
        let (edges, names) = (edges(random, order), names(random, order));
        let ends = "source:target FNODE_:TNODE_ from_stop_id:to_stop_id US_MH:DS_MH u:v bus0:bus1 von:nach";
        let (first, second) = random.pick(ends).split_once(':').unwrap();
        let columns = [
            (first.into(), edges.iter().map(|edge| names[edge.0].clone()).collect()),
            (second.into(), edges.iter().map(|edge| names[edge.1].clone()).collect()),
        ];
        let expected =
            edges.iter().map(|&(u, v)| sorted([names[u].clone(), names[v].clone()])).collect();
        let (text, columns) = hide(random, columns, headings);
        let read =
            |options: &ReadOptions| one(&text, |o| *o = options.clone()).map(|it| edge_names(&it));
        let verdict = is_read(read, &expected, &columns);
        (text, verdict)
    });
}

#[test]
fn costs_among_decoys_are_read_right_or_refused() {
    survey("costs", [99, 50, 50], |random, headings| {
        let order = 8 + random.below(50);
        let (names, cents) = (names(random, order), [1, 100][random.below(2)]);
        let graph = secdom::Graph::from_edges(order, []).unwrap();
        let network = Network::new(graph, &names).unwrap();
        let most = [20, 200, 5000][random.below(3)];
        let costs: Vec<_> = (0..order)
            .map(|_| ((1 + random.below(most * cents)) as f64 / cents as f64).to_string())
            .collect();
        let columns = [
            (random.pick("vertex NODE_ID site name Knoten").into(), names),
            (random.pick("cost price unit_cost Kosten Amount").into(), costs.clone()),
        ];
        let (text, columns) = hide(random, columns, headings);
        let read = |options: &ReadOptions| {
            let (found, _) = network.read_costs(text.as_bytes(), options)?;
            Ok(found.units().iter().map(|&units| found.decimal(units)).collect())
        };
        let verdict = is_read(read, &costs, &columns);
        (text, verdict)
    });
}
