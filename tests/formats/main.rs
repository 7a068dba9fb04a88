//! Each format as programs write it, the quirks of real files, and what must be refused.
#![cfg(feature = "formats")]

mod costs;
mod declared;
mod decoys;
mod inputs;
mod lists;
mod places;
mod tables;

use std::io::{Read, Write};

use secdom::io::{Format, MAX_NESTING, Naming, Network, ReadError, ReadOptions, read, write};

fn one(file: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Result<Network, ReadError> {
    let mut options = ReadOptions::default();
    set(&mut options);
    read(file.as_ref(), &options).next().expect("an item")
}

/// The edges by name, then the isolated vertices: `a-b b-c d`.
fn sketch(network: &Network) -> String {
    let (graph, name) = (network.graph(), |v| network.name(v).to_string());
    let edge = |(u, v)| format!("{}-{}", name(u).min(name(v)), name(u).max(name(v)));
    let mut parts: Vec<_> = graph.edges().map(edge).collect();
    parts.sort();
    parts.extend(graph.vertices().filter(|&v| graph.neighbours(v).is_empty()).map(name));
    parts.join(" ")
}

/// Fails with every file that does not give `expected`.
#[track_caller]
fn all_give(expected: &str, files: &[&str]) {
    let results =
        files.iter().map(|file| (file, one(file, |_| ()).map(|network| sketch(&network))));
    let wrong: Vec<_> = results.filter(|(_, result)| result.as_deref() != Ok(expected)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Fails with every file that is not refused with its words.
#[track_caller]
fn all_refused(cases: &[(&str, &str)]) {
    let results = cases.iter().map(|(file, words)| {
        (file, words, one(file, |_| ()).map(|n| sketch(&n)).map_err(|e| e.to_string()))
    });
    let wrong: Vec<_> = results
        .filter(|(_, words, result)| !result.as_ref().is_err_and(|e| e.contains(**words)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Fails with every file that is not read with a note that has its words.
#[track_caller]
fn all_noted(cases: &[(&str, &str)]) {
    let results = cases
        .iter()
        .map(|(file, words)| (file, words, one(file, |_| ()).map(|n| n.notes().join("\n"))));
    let wrong: Vec<_> = results
        .filter(|(_, words, notes)| !notes.as_ref().is_ok_and(|notes| notes.contains(**words)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn named(name: &str, file: &str) -> Result<String, String> {
    one(file, |o| o.file_name = Some(name.into())).map(|n| sketch(&n)).map_err(|e| e.to_string())
}

/// The options for the first flag in `message` that has what it needs to be typed as it stands.
fn advised(message: &str) -> Option<ReadOptions> {
    let words: Vec<_> =
        message.split(' ').map(|word| word.trim_end_matches([',', ';'])).chain([""]).collect();
    words.windows(2).find_map(|pair| {
        let mut options = ReadOptions::default();
        match *pair {
            ["--two-mode", _] => options.two_mode = true,
            ["--ignore-counts", _] => options.ignore_counts = true,
            ["--header", answer] => options.header = Some(answer == "yes"),
            ["--input-format", name] => options.format = Some(name.parse().ok()?),
            ["--skip-lines", count] => options.skip_lines = count.parse().ok()?,
            ["--vertices", count] => options.vertices = Some(count.parse().ok()?),
            ["--columns", both] => {
                options.columns = Some(both.split_once(',').map(|(u, v)| (u.into(), v.into()))?)
            }
            _ => return None,
        }
        Some(options)
    })
}

#[test]
fn numbered_formats_agree() {
    all_give(
        "1-2 1-3 2-3 3-4 5",
        &[
            "c a paw\np ds 5 4\n1 2\n1 3\n2 3\n3 4\n",
            "p edge 5 4 9\ne 1 2\ne 1 3\ne 2 3\ne 3 4",
            "5 4\n1\t2\n1\t3\n2\t3\n3\t4",
            "5\n1 2\n1 3\n2 3\n3 4\n",
            "# Nodes: 5 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n1\t3\n2\t3\n3\t4\n",
            "1 2\r\r\n1 3\r\r\n2 3\r\r\n3 4\r\r\n5 5",
            "% METIS\n5 4\n2 3\n1 3\n1 2 4\n3\n\n",
            "5 4\n2 3\n1 3\n1 2 4\n3",
            "5 4 011 2\n7 7 2 9 3 9\n7 7 1 9 3 9\n7 7 1 9 2 9 4 9\n7 7 3 9\n7 7\n",
            "%%MatrixMarket matrix coordinate pattern symmetric\n%\n5 5 4\n2 1\n3 1\n3 2\n4 3\n",
            "%MatrixMarket matrix coordinate real general\n5 5 4\n2 1 .5\n3 1 1e3\n3 2 -1\n4 3 2\n",
            "5 5 4\n2 1\n3 1\n3 2\n4 3\n",
            "5 5 4\n2 1 7\n3 1 7\n3 2 7\n4 3 7\n",
            "%%MatrixMarket matrix array real skew-symmetric\n5 5\n1\n1\n0\n0\n1\n0\n0\n1\n0\n0\n",
            "*Vertices 5\n*Arcs\n*Edges\n1 2 1\n1 3 1\n2 3 1\n3 4 1\n",
            "*Network paw\n*vertices 5\n*edgeslist\n3 1 2 4\n1 2\n",
            "*Vertices 5\n*Matrix\n0 1 1 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 0\n0 0 0 0 0\n",
            "0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n",
            "0,2,3,0,0\n2,0,4,0,0\n3,4,0,5,0\n0,0,5,0,0\n0,0,0,0,0\n",
            "1,2,3,4,5\n0,1,1,0,0\n1,0,1,0,0\n1,1,0,1,0\n0,0,1,0,0\n0,0,0,0,0\n",
        ],
    );
}

#[test]
fn numbered_tables_agree() {
    all_give(
        "1-2 1-3 2-3",
        &[
            "1 2\n1 3\n2 3\n",
            "1 2 5\n1 3 1\n2 3 2\n",
            "1 2 0,5\n1 3 1,5\n2 3 2,5\n",
            "1;2;0,5\n1;3;1,5\n2;3;2,5\n",
            "1 2 {'a': 1, 'b': 2}\n1 3 {}\n2 3 {'a': 1, 'b': 2}\n",
            "1\t\t2\n1 3\n2\t3 # last\n",
            "u v\n1 2\n1 3\n2 3\n",
            "My small test graph\n1 2\n1 3\n2 3\n",
            "Node 1\tNode 2\n1\t2\n1\t3\n2\t3\n",
            "Lines of the grid\nfbus,tbus\n1,2.0\n1,3.0\n2,3.0\n",
            ",0,1\n0,1,2\n1,1,3\n2,2,3\n",
            "3 3\n2 3\n1 3\n1 2\n",
            "0 1 1\n1 0 1\n1 1 0\n",
            "0.0 4.0 5.0\n4.0 0.0 6.0\n5.0 6.0 0.0\n",
            "1,2,3\n0,4,5\n4,0,6\n5,6,0\n",
        ],
    );
}

#[test]
fn named_formats_agree() {
    all_give(
        "Ann-Bo Bo-Cy",
        &[
            "Ann Bo\nBo Cy\n",
            "\"Ann\" \"Bo\" 1\nBo Cy 2\n",
            "Source,Target\rAnn,Bo\rBo,Cy",
            "\u{feff}Id;TARGET;Weight;source\n1;Bo;0,5;Ann\n;;;\n\n2;Cy;;Bo\n",
            "sep=;\nFriends, 2024;\n\nFrom;To\nAnn;Bo\nBo;Cy\n",
            "Exported,today\nSource,Target\nAnn,Bo\nSource,Target\nBo,Cy\n",
            "Source,Target,Note\n\"Ann\", \"Bo\",\"two\nlines, \"\"quoted\"\"\"\nBo,Cy\n",
            "who\twhom\tcalls\nAnn\tBo\t3\nBo\tCy\t4\n",
            ",Ann,Bo,Cy\nAnn,,1,\nBo,1,,1\nCy,,1,\n",
            "Ann Bo Cy\nAnn 0 1 0\nBo 1 0 1\nCy 0 1 0\n",
            "Ann,Bo,Cy\n0,1,0\n1,0,1\n0,1,0\n",
            "Ann,0,1,0\nBo,1,0,1\nCy,0,1,0\n",
            "*Vertices 3\n2 \"Bo\"\n1 \"Ann\"\n3 Cy\n*Edges\n1 2\n2 3\n",
            "Creator \"me [x]\"\ngraph\n[ # note\nedge [source 1 target 2] \
             node [id 1 label \"&#65;nn\"]\n\
         node [id 2 label \"Bo\" extra [id 9]] node [id 3 label \"Cy\"] edge [target 2 source 3]]",
            "<graphml><graph><edge source='Ann' target='Bo'/><node id='&#65;nn'/><node id='Bo'>\
         <graph><node id='Cy'/></graph></node><edge source='Cy' target='Bo'/></graph></graphml>",
        ],
    );
    all_give("Ann Lee-Bo, Jr.", &["Source,Target\nAnn Lee,\"Bo, Jr.\"\n", "Ann Lee\tBo, Jr.\n"]);
    all_give("0-5 5-9", &["0 5\n5 9\n"]);
    all_give("4000000000-5 5-9", &["5 4000000000\n5 9\n"]);
    all_give("007-7 7-99999999999", &["007 7\n7 99999999999\n"]);
    all_give("1-3 2-3", &["*Vertices 3 2\n*Matrix\n1\n1\n"]);
}

#[test]
fn ambiguous_files_name_the_option() {
    all_refused(&[
        ("person,friend\nAnn,Bo\nBo,Cy\n", "--header"),
        ("6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5\n", "--input-format"),
        ("Salem Lynn\nBoston Salem\nNew York Boston\n", "--columns"),
        ("New York Boston\nBoston Salem\nSalem Lynn\n", "--columns"),
        ("1 2 3\n2 1\n3 1 4 5\n", "--columns"),
        ("0 1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "names or weights"),
        ("Id,Label\n1,Ann\n2,Bo\n", "table of nodes"),
        ("a,b\n#c,a\nb,d\n", "line 2: this may be a comment"),
        ("", "--vertices"),
    ]);
}

#[test]
fn files_cut_short_are_refused() {
    all_refused(&[
        ("p ds 4 3\n1 2\n2 3\n", "cut short"),
        ("5 7\n1 2\n2 3\n", "cut short"),
        ("# Nodes: 4 Edges: 3\n1 2\n", "cut short"),
        ("1 2\n2 3\n3", "line 3"),
        ("4 6\n2 3 4\n1 3 4\n", "cut short"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "cut short"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", "adjacency matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "3 full rows"),
        ("Source,Target\na,\"b\nc,d\n", "line 2: a quote"),
        ("graph [ node [ id 1 ]\n", "cut short"),
        ("<graphml><graph><node id='a'/>", "cut short"),
        ("*Vertices 3\n1 \"a\"\n", "cut short"),
    ]);
}

#[test]
fn faults_have_line_and_cause() {
    all_refused(&[
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: there is no vertex 3"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: an edge ends at `2`"),
        ("<graphml><graph>\n<node id='a'/>\n<node id='a'/></graph></graphml>", "line 3: two nodes"),
        ("from,to\n1,2\n#REF!,3\n", "line 3: `#REF!`"),
        (",a,b,c\na,0,n/a,0\nb,1,0,1\nc,0,1,0\n", "line 2: `n/a` is not a number"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "square"),
        ("<!DOCTYPE g [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>", "XML"),
    ]);
}

#[test]
fn limits_are_refused() {
    all_refused(&[
        ("p ds 4000000000 1\n1 2\n", "limit"),
        ("*Vertices 4000000000\n", "limit"),
        ("4000000000 1\n1 2\n", "limit"),
        ("%%MatrixMarket\n9 9 4000000000\n", "limit"),
        (":~~~~~~~~\n", "limit"),
        (&"graph [ ".repeat(MAX_NESTING + 1), "limit"),
        (&format!("<graphml>{}", "<a>".repeat(MAX_NESTING)), "limit"),
        (&"1,".repeat(200_000), "limit"),
    ]);
    let endless = read(b"1 ".chain(std::io::repeat(b'2')), &ReadOptions::default()).next();
    assert!(endless.unwrap().unwrap_err().cause.contains("longer than the limit"));
}

#[test]
fn options_settle_doubts() {
    let with = |file: &str, set: fn(&mut ReadOptions)| sketch(&one(file, set).unwrap());
    assert_eq!(with("p,q\na,b\n", |o| o.header = Some(true)), "a-b");
    assert_eq!(with("p,q\na,b\n", |o| o.header = Some(false)), "a-b p-q");
    assert_eq!(with("3 2\n1 2\n1 3\n", |o| o.header = Some(false)), "1-2 1-3 2-3");
    assert_eq!(with("k,p,q\nx,a,b\n", |o| o.columns = Some(("P".into(), "3".into()))), "a-b");
    assert_eq!(with("a:b\nb:c\n", |o| o.delimiter = Some(':')), "a-b b-c");
    assert_eq!(with("x y z\na b\nb c\n", |o| o.skip_lines = 1), "a-b b-c");
    assert_eq!(with("1 3\n", |o| o.vertices = Some(4)), "1-3 2 4");
    assert_eq!(with("a b\n", |o| o.vertices = Some(3)), "a-b isolated-1");
    assert_eq!(with("5 7\n1 2\n2 3\n", |o| o.ignore_counts = true), "1-2 2-3 4 5");
    assert_eq!(with("graph [ node [ id 4 label \"a\" ] ]", |o| o.names = Some(Naming::Id)), "4");
    assert!(one("1 2\n2 3\n", |o| o.vertices = Some(2)).is_err());
}

#[test]
fn notes_tell_what_was_ignored() {
    let notes = |file: &str| one(file, |_| ()).unwrap().notes().join("; ");
    assert_eq!(notes("1 2\n2 3\n"), "");
    assert!(notes("1 2\n2 1\n2 2\n").contains("1 loop, 1 repeated"));
    assert!(notes("1 2\n2 3\n3 NaN\n").contains("`NaN`"));
    assert!(notes("Ann Bo\nBo ann.\n").contains("`Ann` and `ann.`"));
    assert!(notes("1 2\n2 5\n").contains("--vertices 5"));
    assert!(notes("*Vertices 2\n1 a\n2 a\n*Arcs\n1 2\n").contains("`a` is repeated"));
}

#[test]
fn positions_and_labels_are_kept() {
    let file = "<graphml><key id='k' attr.name='label'/><key id='x'/><key id='lat'/><graph>\
        <node id='n'><data key='k'>A &amp; B</data><data key='x'>1</data><data key='lat'>2</data>\
        </node></graph></graphml>";
    let network = one(file, |o| o.names = Some(Naming::Label)).unwrap();
    assert_eq!(network.vertex("A & B"), Some(0));
    assert_eq!(network.positions(), Some(&[(1.0, -2.0)][..]));
}

#[test]
fn encodings_and_gzip_give_the_same_graph() {
    let text = "Source,Target\r\nZoë,Bo\r\n";
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let code_page = text.chars().map(|c| c as u8).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(text.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    assert!(one(&gzip[..gzip.len() - 4], |_| ()).is_err());
    for file in [utf16, code_page, gzip] {
        assert_eq!(sketch(&one(file, |_| ()).unwrap()), "Bo-Zoë");
    }
}

#[test]
fn a_batch_goes_on_after_a_bad_line() {
    let items = read(&b">>graph6<<DQc\nD!\n\n:Fa@x^\n"[..], &ReadOptions::default());
    let items: Vec<_> = items.map(|item| item.map(|n| sketch(&n)).map_err(|e| e.line)).collect();
    assert_eq!(
        items,
        [Ok("0-2 0-4 1-3 3-4".into()), Err(Some(2)), Ok("0-1 0-2 1-2 5-6 3 4".into())]
    );
}

#[test]
fn every_small_graph_is_read_as_written() {
    let pairs: Vec<_> = (1..=5).flat_map(|v| (1..v).map(move |u| format!("{u} {v}\n"))).collect();
    for set in 0u32..1 << pairs.len() {
        let edges: String =
            (0..pairs.len()).filter(|at| set >> at & 1 == 1).map(|at| &*pairs[at]).collect();
        let network = one(format!("p ds 5 {}\n{edges}", set.count_ones()), |_| ()).unwrap();
        for &format in Format::WRITABLE {
            let mut file = Vec::new();
            write(network.graph(), format, &mut file).unwrap();
            let back = one(&file, |_| ()).unwrap_or_else(|error| panic!("{edges}: {error}"));
            assert_eq!(back.graph().vertex_count(), 5, "{format}: {edges}");
            assert!(back.graph().edges().eq(network.graph().edges()), "{format}: {edges}");
        }
    }
}

#[test]
fn names_that_look_alike_get_a_note() {
    for [first, second] in [["Zo\u{eb}", "Zoe\u{308}"], ["Bo", "\u{ff22}o"], ["20", "2E+01"]] {
        let network = one(format!("from,to\n{first},x\nx,y\ny,{second}\n"), |_| ()).unwrap();
        assert!(network.notes().iter().any(|note| note.contains("two vertices")), "{second}");
    }
}

#[test]
fn a_matrix_that_lost_a_row_or_a_column_is_refused() {
    all_refused(&[
        (",a,b\na,0,1\nb,1,0\nc,0,1\n", "matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "matrix"),
    ]);
}
