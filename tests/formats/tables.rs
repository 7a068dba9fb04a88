//! Tables: every field is accounted for, or the file is refused with advice that holds.

use secdom::io::Format;

use crate::{advised, all_give, all_noted, all_refused, named, one, sketch};

#[test]
fn row_names_and_headers_are_no_vertices() {
    all_give(
        "1-2 1-3 2-3 3-4",
        &[
            "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 1 3\n\"7\" 2 3\n\"9\" 3 4\n",
            "V1 V2\n1 1 2\n2 1 3\n3 2 3\n4 3 4\n",
            "\"from\"\t\"to\"\t\"w\"\n\"1\"\t1\t2\t5\n\"2\"\t1\t3\t5\n\
             \"3\"\t2\t3\t5\n\"4\"\t3\t4\t5\n",
            "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",1,3\n\"3\",2,3\n\"4\",3,4\n",
            "source target\n1 2 0.5\n1 3 NA\n2 3 1e3\n3 4 inf\n",
            "# id, source, target\n7,1,2\n8,1,3\n9,2,3\n6,3,4\n",
            "id,friend,weight\n1,2,7\n2,3,7\n3,1,7\n4,3,7\n",
            "line,name,from,to\n1,a,1,2\n2,b,1,3\n3,c,2,3\n4,d,3,4\n",
            "2024\nsource,target\n1,2\n1,3\n2,3\n3,4\n",
            "4\n4\n1 2\n1 3\n2 3\n3 4\n",
            ",1,2\n,1,3\n,2,3\n,3,4\n",
            "1 2\t1\n1 3\t1\n2 3\t1\n3 4\t1\n",
            "1,2,{'a': 1, 'b': 2}\n1,3,{}\n2,3,{}\n3,4,{}\n",
            "#9 9\n1 2\n1 3\n#2 4\n2 3\n3 4\n",
        ],
    );
    all_give(
        "a-b b-c",
        &[
            "#node1\tnode2\tnode1_string_id\tscore\na\tb\tx\t0.5\nb\tc\ty\t0.7\n",
            "protein1 protein2 combined_score\na b 490\nb c 198\n",
            "PARTICIPANT_A\tTYPE\tPARTICIPANT_B\na\tpp\tb\nb\tpp\tc\n",
            "Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,1\nb,c,Undirected,1,,1\n",
            "caller,callee,start,end\na,b,mon,fri\nb,c,mon,fri\n",
            "3 2\na b\nb c\n",
        ],
    );
    all_give("node1-node2 node2-node3", &["node1 node2\nnode2 node3\n"]);
    all_give("a-start b-end end-start", &["a start\nstart end\nend b\n"]);
}

#[test]
fn names_may_hold_anything() {
    all_give(
        "(0, 0)-(0, 1) (0, 1)-(1, 1)",
        &[
            "(0, 0) (0, 1)\n(0, 1) (1, 1)\n",
            "(0, 0) (0, 1) 2.5\n(0, 1) (1, 1) 1\n",
            "(0, 0),(0, 1)\n(0, 1),(1, 1)\n",
            "(0, 0)\t(0, 1)\t{}\n(0, 1)\t(1, 1)\t{}\n",
            ",source,target\n0,\"(0, 0)\",\"(0, 1)\"\n1,\"(0, 1)\",\"(1, 1)\"\n",
        ],
    );
    all_give(
        "Al \"A\" Ng-Bo Bo-Cy",
        &[
            "\"Al \"\"A\"\" Ng\",Bo\nBo,Cy\n",
            "\"Al \\\"A\\\" Ng\" \"Bo\"\n\"Bo\" \"Cy\"\n",
            "Al \"A\" Ng,Bo\nBo,Cy\n",
            "from,to,note\n\"Al \"\"A\"\" Ng\",Bo,\"one\n# two\n\nthree\"\n\
             Bo,Cy,\"a\tb\nc\td\ne\tf\"\n",
        ],
    );
    all_give("#go-#rust #rust-ann", &["#rust,#go\nann,#rust\n", "ann #rust\n#rust #go\n"]);
    all_give(
        "Jean-Luc-Paris - Nord Lyon - Est-Paris - Nord",
        &["Paris - Nord,Lyon - Est\nParis - Nord,Jean-Luc\n"],
    );
    all_give("Alien: One-Bo Alien: Two-Bo", &["Alien: One,Bo\nAlien: Two,Bo\n"]);
    all_give("Doe, A-Li, B", &["\"V1\" \"V2\"\n\"1\" \"Doe, A\" \"Li, B\"\n"]);
    all_give("n-1-n-2", &["n-1,n-2\n", "n-1: n-2\nn-2:\n"]);
    all_give("GO:1-GO:2 GO:2-GO:3", &["GO:1 GO:2\nGO:2 GO:3\n"]);
    all_give("0,0-0,1 0,1-1,1", &["0,0 0,1\n0,1 1,1\n"]);
}

#[test]
fn konect_states_sides_and_counts() {
    all_give(
        "1-2 2-3 4",
        &[
            "% sym unweighted\n% 2 4 4\n1 2 \n2 3 \n",
            "% asym positive\n% 2 4 4\n1 2\t1 1230000\n2 3\t4 1230007\n",
            "%2 4 4\n1,2\n2,3\n",
        ],
    );
    all_give(
        "left-1-right-1 left-2-right-1 left-3 right-2",
        &["% bip unweighted\n% 2 3 2\n1 1\n2 1\n"],
    );
    all_give("left-1-right-1 left-2-right-1", &["% bip posweighted\n1 1 5\n2 1 4\n"]);
    all_refused(&[
        ("% sym unweighted\n% 3 4 4\n1 2\n", "cut short"),
        ("% bip unweighted\n% 2 1 1\n1 1\n2 1\n", "declares 2 vertices"),
    ]);
}

#[test]
fn two_modes_stay_apart() {
    let two_mode = |file: &str| sketch(&one(file, |o| o.two_mode = true).unwrap());
    for list in [
        "1 1\n2 1\n2 2\n",
        "a,b,w\n1,1,3\n2,1,4\n2,2,5\n",
        "1: 1\n2: 1 2\n",
        "[(1, 1), (2, 1), (2, 2)]",
        "1 pp 1\n2 pp 1 2\n",
    ] {
        assert_eq!(two_mode(list), "left-1-right-1 left-2-right-1 left-2-right-2", "{list}");
    }
    for matrix in [
        "1 0 0\n1 1 0\n",
        ",1,2,3\n1,1,0,0\n2,1,1,0\n",
        "person,1,2,3\n1,1,0,0\n2,1,1,0\n",
        "\"1\" \"2\" \"3\"\n\"1\" 1 0 0\n\"2\" 1 1 0\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 1\n2 1\n2 2\n",
        "%%MatrixMarket matrix array real general\n2 3\n1\n1\n0\n1\n0\n0\n",
    ] {
        assert_eq!(
            two_mode(matrix),
            "column-1-row-1 column-1-row-2 column-2-row-2 column-3",
            "{matrix}"
        );
    }
}

#[test]
fn the_evidence_or_the_advice_leads_to_the_right_graph() {
    let cases = [
        ("a b friend\nb c friend\nc d foe\n", "a-b b-c c-d"),
        ("1 2 2020-01-01\n2 3 2020-01-02\n3 1 2020-01-02\n", "1-2 1-3 2-3"),
        ("a likes b\nb likes c\nc knows d\n", "a-b b-c c-d"),
        ("1 likes 2\n2 likes 3\n3 knows 1\n", "1-2 1-3 2-3"),
        ("a 1 b\nb -1 c\n", "a-b b-c"),
        ("a likes b c\nb likes c\nd\n", "a-b a-c b-c d"),
        ("e 1 2\ne 2 3\ne 3 1\n", "1-2 1-3 2-3"),
        ("0,5,6\n1,5,7\n2,6,7\n3,7,8\n", "5-6 5-7 6-7 7-8"),
        ("900 1 2\n920 2 3\n940 3 1\n", "1-2 1-3 2-3"),
        ("year,seller,buyer\n2020,a,b\n2021,b,c\n", "a-b b-c"),
        ("who,whom,from,to\na,b,2001,2003\nb,c,2002,2004\n", "a-b b-c"),
        ("who,whom,how\na,b,met\nb,c,wrote\n", "a-b b-c"),
        ("0,1\na,b\nb,c\n", "a-b b-c"),
        ("a;b\nb;c;d\ne\n", "a-b b-c b-d e"),
        ("1 2 3 4\n2 3\n", "1-2 1-3 1-4 2-3"),
        ("2024\n1 2\n2 3\n", "1-2 2-3"),
        ("name,E1,E2,E3\nAnn,1,0,1\nBo,0,1,1\n", "Ann-E1 Ann-E3 Bo-E2 Bo-E3"),
        (",E1,E2,E3\nAnn,2,0,0\nBo,0,5,0\nCy,0,0,3\nDi,1,0,0\n", "Ann-E1 Bo-E2 Cy-E3 Di-E1"),
        (",E1,E2\nAnn,1,0\nBo,0,1\nCy,1,0\n", "Ann-E1 Bo-E2 Cy-E1"),
        ("0 2 0 0\n0 0 3 0\n0 0 0 4\n0 0 0 0\n", "1-2 2-3 3-4"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n",
            "column-2-row-1 column-1",
        ),
    ];
    let follow = |file: &str| {
        let error = match one(file, |_| ()) {
            Ok(network) => return Ok(sketch(&network)),
            Err(error) => error,
        };
        let options = advised(&error.cause).ok_or(error.cause.clone())?;
        one(file, |o| *o = options)
            .map(|n| sketch(&n))
            .map_err(|again| format!("{error}; then {again}"))
    };
    let wrong: Vec<_> = cases
        .iter()
        .map(|(file, graph)| (file, graph, follow(file)))
        .filter(|(_, graph, result)| result.as_deref() != Ok(**graph))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_option_is_advised_where_none_gives_the_graph() {
    for file in [
        "Old Mill New Gate\nNew Gate Far Hill\nFar Hill Old Mill\n",
        "Room 1 Room 2\nRoom 2 Room 3\nRoom 3 Room 1\n",
        "Room 2 Room 3 9\nRoom 0 Room 3 5\n",
        "Room 2 Desk 3\nRoom 3 Desk 1\nRoom 1 Desk 2\nRoom 3 Desk 4\n",
        "Room 2 Hall 3 9\nHall 1 Room 2 5\n",
        "a Room 1 {}\nb Room 1 {}\n",
        "New York Boston 9\nSalem Lynn 5\n",
        "Old Mill: New Gate Far Hill\nNew Gate: Old Mill\nFar Hill: Old Mill\n",
        "Salem Lynn\nBoston Salem\nNew York Boston\n",
        "0.5 1.25\n0.75 2.5\n",
        "1 2;\n2 3;\n",
        "name,age,height\nAnn,31,170\nBo,45,182\n",
        "node,neighbours\n1,2 3\n2,1\n",
        "node,n1,n2\na,b,c\nb,a,c\nc,a,b\n",
        "1 2 3\n0 2 3\n0 1 3\n0 1 2\n",
        "1 2 2 3 3 4 4 1\n",
        "a -> b, c\nb -> a, c\n",
        "0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n\n0 1 0 0\n1 0 0 0\n0 0 0 1\n0 0 1 0\n",
    ] {
        let error = one(file, |_| ()).map(|n| sketch(&n)).expect_err(file);
        assert!(error.line.is_some() && advised(&error.cause).is_none(), "{file}: {error}");
    }
    all_refused(&[("a,b\nb,c\nsource,target\nc,d\n", "line 3: column names")]);
}

#[test]
fn notes_name_what_was_dropped_and_show_the_first_edge() {
    all_noted(&[
        ("from,to,km,road\na,b,3,A1\n", "ignored the columns `km`, `road`"),
        ("7 8 0.5\n8 9 0.5\n", "ignored the column `3`"),
        ("7 8 0.5\n8 9 0.5\n", "the first edge joins `7` and `8`"),
        (
            "person,club\n7,8\n8,9\n",
            "line 1 was read as a header; the first edge joins `7` and `8`",
        ),
        ("3 2\n2 3\n1 2\n", "size of the graph; the first edge joins `2` and `3`"),
        (
            "5 4\n1 2\n2 3\n3 5\n1 5\n",
            "line 1 was read as an edge; the first edge joins `5` and `4`",
        ),
        ("0,1\n1,2\n", "pandas"),
        ("a b\nb c\n", "cannot show isolated vertices"),
        ("0 1\n1 2\n", "cannot show isolated vertices"),
        ("1 2 {}\n2 3 {}\n", "cannot show isolated vertices"),
        ("from,to\na,b\n# c,b\n", "line 3 begins with `#`"),
        ("0 1 1\n0 0 1\n1 0 0\n", "--two-mode"),
    ]);
    let saved = one("1 2\n2 3\n", |o| o.file_name = Some("path.txt".into())).unwrap();
    assert!(saved.notes()[0].contains("cannot show isolated vertices"));
}

#[test]
fn matrices_of_r_and_pandas_are_read() {
    all_give(
        "1-2 2-3",
        &[
            "\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n",
            ",1,2,3\n1,0.0,1.0,0.0\n2,1.0,0.0,1.0\n3,0.0,1.0,0.0\n",
        ],
    );
    all_give("0-1 1-2", &[",0,1\n0,0,1\n1,1,2\n"]);
}

#[test]
fn a_damaged_metis_file_is_no_edge_list() {
    let file = "5 5\n2 5\n1 3\n2 4\n3 5\n4 2\n";
    assert!(named("ring.graph", file).unwrap_err().contains("shape of METIS"));
    assert_eq!(one(file, |o| o.header = Some(true)).unwrap().format(), Some(Format::EdgeList));
}

#[test]
fn other_formats_are_refused_by_name() {
    all_refused(&[
        ("function mpc = case9\n%CASE9 Power flow data\nmpc.version = '2';\n", "MATPOWER"),
        ("[TITLE]\nA small net\n\n[JUNCTIONS]\n;ID Elev\n 10 710\n", "EPANET"),
        ("NAME: a\nTYPE: TSP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 5 7\n2 3 4\n", "TSPLIB"),
        ("33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nE 1 2 5\n", "SteinLib"),
        ("SECTION Graph\nNodes 2\nEdges 1\nE 1 2 5\nEND\n", "SteinLib"),
        ("LEDA.GRAPH\nvoid\nvoid\n-2\n", "LEDA"),
        ("# 0\n1 2\n# 1\n2 5\n", "LGL"),
        ("# hub\na 2\nb 5\n", "LGL"),
        ("╙── a\n    └── b\n", "drawing"),
        ("DL n=2\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ("<?xml version='1.0'?><graph label='x'><node id='1'/></graph>", "not GraphML or GEXF"),
        ("PK\x03\x04\x14", "save the sheet of edges as CSV"),
        ("BZh91AY&SY", "bzip2"),
    ]);
    let workbook = one(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0", |_| ());
    assert!(workbook.unwrap_err().cause.contains("Excel workbook"));
    all_give("1-2 1-3 2-3", &["# 1\n1 2\n1 3\n# 2\n2 3\n", "# train\n1 2\n1 3\n# test\n2 3\n"]);
}

#[test]
fn weights_that_equal_vertices_are_still_weights() {
    all_give("1-2 1-3 1-4 1-5", &["1 2 3\n1 3 4\n1 4 2\n1 5 3\n"]);
    all_give("1-9 2-9 3-9", &["1 9 3\n2 9 1\n3 9 2\n"]);
    all_give("1-12 1-13 12-2 13-3", &["1 12 3\n1 13 2\n2 12 1\n3 13 1\n"]);
    all_give("1.1-1.2 1.1-2.1 1.2-2.1", &["1.1 1.2\n1.2 2.1\n2.1 1.1\n"]);
}

#[test]
fn what_stands_round_the_edges_is_no_edge() {
    all_give(
        "a-b b-c",
        &[
            "\"V1\",\"V2\"\n\"a\",\"b\"\n\"b\",\"c\"\n",
            "from\tto\ne1\ta\tb\ne2\tb\tc\n",
            "| from | to |\n|:---|---:|\n| a | b |\n| b | c |\n",
            "```csv\nfrom,to\na,b\nb,c\n```\n",
            "from,to,source,target\na,b,web,x\nb,c,web,x\n",
            "name,bus0,bus1\nL1,a,b\nL2,b,c\n",
            "id,km,start,end\n1,5,a,b\n2,7,b,c\n",
            "% 2020 10 10\na b\nb c\n",
            "a\nb\nc\na b\nb c\n",
        ],
    );
    all_give("a-b :) b :)-c", &["n,from,to\n:(,a,b :)\nx,b :),c\n"]);
    all_give("node1-node2 node3", &[",node1,node2,node3\nnode1,0,1,0\nnode2,1,0,0\nnode3,0,0,0\n"]);
    all_refused(&[
        ("a\nb\nc\nd\na b\nb c\n", "line 4: this may be a title or an isolated vertex"),
        ("\"1\" 1 2\n\"2\" 1 3\n\"3\" 2 3\n\"4\" 3 4\n", "may be columns 2 and 3, or 1 and 2"),
        ("from,to,km\n-,no,km\n1,2,5\n2,3,5\n3,4,7\n", "line 2: this row has no numbers"),
        ("nodes 5\n1 2\n2 3\n", "may state the size"),
        ("from\tto\n10\t1\t2\n20\t1\t3\n", "may name the rows"),
        ("who,whom,from,to\na,b,9,11\nb,c,10,14\n", "earlier columns"),
        ("vertex,cost\n1,10\n2,20\n", "table of nodes"),
        ("1 | 2 3\n2 | 1 3\n3 | 1 2\n", "several edges"),
        ("1-2 5\n2-3 7\n", "a whole edge"),
        ("0110\n1010\n", "--delimiter"),
        ("1,2,\n2,3,0.5\n3,4,1\n", "line 1: this row is shorter"),
    ]);
    all_noted(&[("from,to\na,b\nb,NA\n", "`NA` was read as a vertex")]);
}

#[test]
fn a_first_row_that_counts_or_weighs_is_no_edge() {
    let ring = "1 2 7\n2 3 8\n3 4 9\n4 1 7\n1 3 8\n2 4 9\n";
    let both_ways = "1 2\n2 1\n1 3\n3 1\n1 4\n4 1\n2 3\n3 2\n2 4\n4 2\n3 4\n4 3\n";
    all_give(
        "1-2 1-3 1-4 2-3 2-4 3-4",
        &[
            &format!("4 6 2\n{ring}"),
            &format!("6 4\n{ring}"),
            &format!("4 6 0 0\n{ring}"),
            &format!("4 6\n{both_ways}"),
            &format!("{both_ways}-1 -1\n"),
            "4\n1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n",
            "5 5 9 2\n0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n",
            "0,1,2\n1,2,0.5\n2,3,0.5\n3,4,1.5\n4,1,2.5\n1,3,0.5\n2,4,0.5\n",
            "0 4 2 .5\n1 1 3 .5\n2 3 4 .5\n3 4 1 .5\n4 1 2 .5\n5 2 3 .5\n",
        ],
    );
    all_refused(&[
        (&format!("4 6 2\n{}", &ring[..24]), "cut short"),
        ("4 2\n1 50\n2 60\n3 70\n4 80\n1 2\n3 4\n", "a row for each vertex"),
    ]);
}

#[test]
fn tables_of_other_things_are_no_graphs() {
    let rows = |row: fn(usize) -> String| (0..24).map(|at| row(at) + "\n").collect::<String>();
    let files = [
        (rows(|at| format!("{at} {}", at * at % 4)), "table of nodes"),
        (rows(|at| format!("town{at},{}", 900 + at * at)), "table of nodes"),
        (rows(|at| format!("{},{},{}", at + 1, 110 * (1 + at % 2), at % 3)), "table of nodes"),
        (
            format!("x,y\n{}", rows(|at| format!("{},{}", at * 37 % 900, at * 91 % 700))),
            "coordinates",
        ),
        (
            format!(
                "id,n1,n2,n3\n{}",
                rows(|at| format!("{at},{},{},{}", (at * 5 + 3) % 23, (at * 7 + 1) % 24, 23 - at))
            ),
            "several edges",
        ),
        ("2 2 5\n2 1 3\n3 2 4 5\n1 3\n2 1 3\n".into(), "several edges"),
        ("0 4 inf 2\n4 0 1 inf\ninf 1 0 3\n2 inf 3 0\n".into(), "has `inf`"),
        ("0 4 999 2\n4 0 1 999\n999 1 0 3\n2 999 3 0\n".into(), "`999` may stand for no edge"),
    ];
    for (file, words) in files {
        let error = one(&file, |_| ()).map(|network| sketch(&network)).expect_err(&file);
        assert!(error.cause.contains(words) && advised(&error.cause).is_none(), "{file}: {error}");
    }
}

#[test]
fn two_modes_are_not_advised_for_a_square_that_lost_a_part() {
    for file in [",a,b,c\na,0,1,0\nb,1,0,1\n", "1 1 0 0 1\n1 1 1 0 0\n0 1 1 1 0\n0 0 1 1 1\n"] {
        assert!(advised(&one(file, |_| ()).unwrap_err().cause).is_none(), "{file}");
    }
}
