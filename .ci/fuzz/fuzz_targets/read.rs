//! No input makes a reader panic, and every vertex is found again by its name.
#![no_main]

use libfuzzer_sys::fuzz_target;
use secdom::io::{Format, Naming, ReadOptions, read};

/// Looking at every vertex of a huge declared graph would only slow the fuzzer.
const CHECKED_VERTICES: usize = 100;

fuzz_target!(|file: &[u8]| {
    check(file, &ReadOptions::default());
    // The length picks the options, so that seeds stay ordinary files.
    let (format, flags) = (file.len() % Format::ALL.len(), file.len() / Format::ALL.len());
    let mut options = ReadOptions::default();
    options.format = Some(Format::ALL[format]);
    options.header = [None, Some(true), Some(false)][flags % 3];
    options.ignore_counts = flags & 1 != 0;
    options.names = (flags & 2 != 0).then_some(Naming::Label);
    options.columns = (flags & 4 != 0).then(|| ("2".into(), "1".into()));
    options.vertices = (flags & 8 != 0).then_some(9);
    options.two_mode = flags % 5 == 0;
    options.cost_attribute = (flags % 4 == 1).then(|| "weight".into());
    options.length = (flags % 7 == 1).then(|| "weight".into());
    options.points = flags % 7 == 2;
    check_costs(file, &options);
    check(file, &options);
    options.format = None;
    options.file_name = Some(format!("a.{}", Format::ALL[format].name()));
    check(file, &options);
});

fn check(file: &[u8], options: &ReadOptions) {
    for network in read(file, options).take(4).flatten() {
        let graph = network.graph();
        assert!(network.positions().is_none_or(|all| all.len() == graph.vertex_count()));
        assert!(network.costs().is_none_or(|all| all.units().len() == graph.vertex_count()));
        if graph.vertex_count() <= CHECKED_VERTICES {
            assert!(network.within(2.5).is_ok_and(|near| near.streets() == graph));
        }
        for vertex in graph.vertices().take(CHECKED_VERTICES) {
            assert_eq!(network.vertex(&network.name(vertex).to_string()), Some(vertex));
        }
    }
}

fn check_costs(file: &[u8], options: &ReadOptions) {
    let pair = read(&b"a 1\n"[..], &ReadOptions::default()).flatten().next().unwrap();
    let sites = pair.clone().with_sites(&String::from_utf8_lossy(file));
    assert!(sites.map_or(true, |it| it.sites().is_some_and(|all| all.iter().all(|&v| v < 2))));
    for options in [options, &ReadOptions::default()] {
        assert!(pair.read_costs(file, options).map_or(true, |(all, _)| all.units().len() == 2));
    }
}
