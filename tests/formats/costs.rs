//! Costs from a table and from a vertex attribute.

use secdom::Costs;
use secdom::io::ReadOptions;

use crate::one;

const NAMED: &str = "from,to\nAnn,Bo Li\nBo Li,Cy\n";
const NUMBERED: &str = "0 1\n1 2\n";

fn spelt(costs: &Costs) -> String {
    costs.units().iter().map(|&units| costs.decimal(units)).collect::<Vec<_>>().join(" ")
}

/// The costs in order, then the notes; or the error.
fn from_table(graph: &str, table: impl AsRef<[u8]>) -> String {
    match one(graph, |_| ()).unwrap().read_costs(table.as_ref(), &ReadOptions::default()) {
        Ok((costs, notes)) => format!("{}; {}", spelt(&costs), notes.join("; ")),
        Err(error) => error.to_string(),
    }
}

fn from_attribute(file: &str, key: &str) -> String {
    let network = one(file, |o| o.cost_attribute = Some(key.into()));
    network.map_or_else(|error| error.to_string(), |network| spelt(network.costs().unwrap()))
}

/// Fails with every input whose result does not begin as expected.
#[track_caller]
fn all_begin(read: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    let results = cases.iter().map(|(input, start)| (input, start, read(input)));
    let wrong: Vec<_> = results.filter(|(_, start, result)| !result.starts_with(**start)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn tables_of_costs_agree() {
    let named = [
        "vertex,cost\nCy,0\nAnn,2.5\nBo Li,10\n",
        "Ann,2.5\r\nBo Li,1e1\r\nCy,-0.0",
        "# euros\nAnn 2,5\n\"Bo Li\" 10\nCy 0\n",
        "\u{feff}sep=;\nPrices, 2024;\n\nOrt;Kosten\nAnn;2,50\n;\nBo Li;10,00\nCy;0\n",
        "Cost\tZone\tNode\n2.5\t1\tAnn\n10\t\tBo Li\n0\t3\tCy\n",
        "site,kind,euros\nAnn,a,\"2,5\"\nBo Li,b,10\nCy,c,0\n",
        "site,size,unit_cost\nAnn,1,25E-1\nBo Li,2,+10.\nCy,3,.0\n",
        "\"v\" \"x\"\n\"1\" \"Ann\" 2.5\n\"2\" \"Bo Li\" 10\n\"3\" \"Cy\" 0\n",
        ",0\nAnn,2.500000000000000000e+00\nBo Li,10\nCy,0\n",
        "| vertex | cost |\n|---|---|\n| Ann | 2.5 |\n| Bo Li | 10 |\n| Cy | 0 |\n",
    ];
    all_begin(|table| from_table(NAMED, table), &named.map(|table| (table, "2.5 10 0;")));
    let numbered = [
        "2 1\n0 2\n1 0\n",
        "0.0,2.0\n1.0,0.0\n2.0,1.0\n",
        "0 2,0\n1 0,0\n2 1,0\n",
        "cost,vertex\n0,1\n1,2\n2,0\n",
        ",bus,cost\n0,2,1\n1,0,2\n2,1,0\n",
        ",0,1\n0,2,1\n1,0,2\n2,1,0\n",
        ",0\n2,1\n0,2\n1,0\n",
    ];
    all_begin(|table| from_table(NUMBERED, table), &numbered.map(|table| (table, "2 0 1;")));
    assert_eq!(from_table("Zo\u{eb} a\n", "a,2\nZoe\u{308},1\n"), "1 2; ");
    assert_eq!(from_table("(0, 0) (0, 1)\n", "(0,1) 2\n(0, 0) 1\n"), "1 2; ");
    assert_eq!(from_table("from,to\nZoë,\"#a\"\n", b"Zo\xeb,1\n#a,2\n").get(..4), Some("1 2;"));
}

#[test]
fn decimals_are_scaled_exactly() {
    let network = one(NUMBERED, |_| ()).unwrap();
    let table = "0 0.10\n1 1.5e-3\n2 999999999.9\n".as_bytes();
    let (costs, _) = network.read_costs(table, &ReadOptions::default()).unwrap();
    assert_eq!((costs.units(), costs.decimals()), (&[1000, 15, 9_999_999_999_000][..], 4));
    all_begin(
        |table| from_table(NUMBERED, table),
        &[
            ("0;1,250\n1;0,5\n2;1.000,5\n", "1.25 0.5 1000.5;"),
            ("0;1,250\n1;0.5\n2;1 000\n", "1250 0.5 1000; the `,` in the cost `1,250` was read as"),
            ("0,1.250\n1,3\n2,4\n", "1.25 3 4; the `.` in the cost `1.250` was read as a decimal"),
            ("0,\"$1,250\"\n1,$ 3\n2,4\n", "1250 3 4;"),
            ("0;EUR 1.250,-\n1;3,5 EUR\n2;4\n", "1250 3.5 4;"),
            ("0;₹1,25,000\n1;3\n2;4\n", "125000 3 4;"),
            ("0,1\n1,0.30000000000000004\n2,3\n", "1 0.3 3; rounded 1 cost to 14 decimal places"),
            ("0,0.6666666666666666\n1,1e-31\n2,9\n", "0.66666666666667 0 9; rounded 2 costs"),
            ("x,7\n0,1\n1,2\n2,3\n", "1 2 3; ignored 1 row whose name is no vertex"),
            ("0,1e15\n1,0\n2,0e99\n", "1000000000000000 0 0;"),
        ],
    );
}

#[test]
fn faults_in_a_table_name_the_vertex_and_line() {
    all_begin(
        |table| from_table(NUMBERED, table),
        &[
            ("0,1\n1,-2\n2,3\n", "line 2: vertex `1` has the cost `-2`, which is negative"),
            ("0,abc\n1,2\n2,3\n", "line 1: vertex `0` has the cost `abc`, which is not a number"),
            ("0,1\n1,NaN\n2,3\n", "line 2: vertex `1` has the cost `NaN`"),
            ("v,c\n0,\n1,2\n2,3\n", "line 2: vertex `0` has no cost"),
            ("0,1\n2,3\n", "vertex `1` has no cost"),
            ("", "vertex `0` has no cost"),
            ("vertex,cost\n", "vertex `0` has no cost"),
            (
                "0,1\n1,2\n2,3\n0,1\n",
                "line 4: vertex `0` has a second cost; the first is on line 1",
            ),
            ("9,1\n0,1\n2,3\n", "line 1: the graph has no vertex `9`"),
            ("0;1.250\n1;3\n2;4\n", "line 1: vertex `0` has the cost `1.250`, whose point may"),
            ("0,$1\n1,2 €\n2,3\n", "line 2: vertex `1` has the cost `2 €`, which is in another"),
            ("0,5k\n1,2\n2,3\n", "line 1: vertex `0` has the cost `5k`, which is not a number"),
            ("v,zone,rent\n0,7,9\n1,7,tbc\n2,8,5\n", "line 3: vertex `1` has the cost `tbc`"),
            ("id,vertex,cost\n0,2,5\n1,7,6\n2,0,7\n", "line 3: the graph has no vertex `7`"),
            ("50\n2\n70\n", "no column holds the graph's vertices"),
            ("{\"0\":5,\"1\":7,\"2\":9}\n", "no column holds the graph's vertices"),
            ("0: 5\n1: 7\n2: 9\n", "no column holds the graph's vertices"),
            (
                "v,floors,Miete\n0,4,30 p.a.\n1,9,45 p.a.\n2,7,8 p.a.\n",
                "line 1: no column, or more",
            ),
            ("0;1,250\n1;2\n2;3\n", "line 1: vertex `0` has the cost `1,250`, whose comma may"),
            ("0;1,5\n1;2.5\n2;3\n", "line 2: vertex `1` has the cost `2.5`, whose point"),
            ("v,c\n0,1\n1,2,5\n2,3\n", "line 3: the row of vertex `1` has a field `5`"),
            ("v,x,y\n0,7,8\n1,7,8\n2,7,8\n", "line 1: no column, or more than one"),
            ("0,1e15\n1,1\n2,3\n", "line 2: vertex `1` has the cost `1`, which takes the total"),
            ("0,1\n1,1e999999\n2,3\n", "line 2: vertex `1` has the cost `1e999999`, which takes"),
        ],
    );
}

#[test]
fn options_describe_a_table_of_costs() {
    let mut options = ReadOptions::default();
    (options.skip_lines, options.delimiter) = (1, Some(':'));
    options.columns = Some(("v".into(), "3".into()));
    let table = "0:9:9\nv:x:y\n0:7:1\n1:7:2\n2:7:3\n".as_bytes();
    let (costs, notes) = one(NUMBERED, |_| ()).unwrap().read_costs(table, &options).unwrap();
    assert_eq!((&*spelt(&costs), &*notes[1]), ("1 2 3", "ignored the column `x`"));
}

#[test]
fn attributes_of_every_format_agree() {
    for file in [
        "2 1 10\n5 2\n7 1\n",
        "p edge 2 1\nn 2 7\nn 1 5\ne 1 2\n",
        "graph [ node [ id 0 isGroup 1 ] node [ id 1 weight 5.0 ] node [ weight \"7\" id 2 ] ]",
        "<graphml><key id='k' for='node' attr.name='weight'><default>5</default></key><graph>\
         <node id='a'/><node id='b'><data key='k'> 7 </data></node></graph></graphml>",
        "<gexf><graph><attributes class='node'><attribute id='0' title='weight'>\
         <default>7</default></attribute></attributes><node id='a'><attvalue for='0' value='5'/>\
         </node><node id='b'/></graph></gexf>",
        "graph { node [weight=7]; { node [weight=5] a } a -- b [weight=9]; node [weight=1] a }",
        "graph { node [weight=1] a -- b; a [weight=5] b [weight=\"7\"] }",
        r#"{"nodes": [{"id": 1, "weight": 0.5e1}, {"id": 2, "weight": "7"}], "links": []}"#,
        "*Vertices 2\n1 a 0 0 ellipse weight 5\n2 b 0 0 ellipse weight 7\n*Edges\n",
        "*Vertices 2\n*Edges\n1 2\n*Vector rent.vec\n*Vertices 2\n5\n7\n",
    ] {
        assert_eq!(from_attribute(file, "weight"), "5 7", "{file}");
        let notes = |key: Option<&str>| {
            one(file, |o| o.cost_attribute = key.map(Into::into)).unwrap().notes().join("; ")
        };
        assert!(notes(None).contains("--cost-attribute"), "{file}");
        assert!(!notes(Some("weight")).contains("vertex attribute"), "{file}");
    }
    let project = "*Vertices 1\n*Edges\n*Vector a\n*Vertices 1\n5\n*Vector b\n*Vertices 1\n7\n";
    assert_eq!(from_attribute(project, "b"), "7");
    assert!(from_attribute(project, "weight").ends_with("the attributes `a`, `b`"));
}

#[test]
fn faults_in_an_attribute_name_the_vertex_and_line() {
    all_begin(
        |file| from_attribute(file, "weight"),
        &[
            ("p edge 1 0\nn 1 5\nn 1 6\n", "line 3: vertex `1` has a second cost"),
            ("p edge 1 0\nn 2 5\n", "line 2: there is no vertex 2"),
            ("graph [\nnode [ id 1 label \"a\"\nweight -1 ] ]", "line 3: vertex `a` has the cost"),
            ("graph {\na [weight=1]\nb\n}", "line 3: vertex `b` has no cost"),
            (
                "<graphml><graph><node id='a'><data key='weight'>1</data></node>\n\
                 <node id='b'/></graph></graphml>",
                "line 2: vertex `b` has no cost",
            ),
            (
                "{\"nodes\": [\n{\"id\": 1, \"weight\": 1},\n{\"id\": 2, \"weight\": null}],\n\
                 \"links\": []}",
                "line 3: vertex `2` has the cost `null`",
            ),
            (
                "graph [ node [ id 1 Weight 2 ] ]",
                "no vertex has the attribute `weight`; they have the attributes `id`, `Weight`",
            ),
            ("a b 1\nb c 2\n", "no vertex has the attribute `weight`; the file gives them none"),
        ],
    );
}

#[test]
fn a_default_or_a_list_of_sites_spares_a_vertex_its_cost() {
    let read = |table: &str, default: Option<&str>, sites: Option<&str>| {
        let mut options = ReadOptions::default();
        (options.default_cost, options.sites) = (default.map(Into::into), sites.map(Into::into));
        let network = one(NAMED, |o| *o = options.clone()).unwrap();
        let costs = network.read_costs(table.as_bytes(), &options);
        costs.map_or_else(|error| error.to_string(), |(costs, _)| spelt(&costs))
    };
    assert_eq!(read("Ann,2\nCy,NA\n", Some("0.5"), None), "2 0.5 0.5");
    assert_eq!(read("Ann,2\nCy,3\nZed,9\n", None, Some("Cy\nAnn\n")), "2 0 3");
    assert!(read("Ann,2\n", None, Some("Cy\nAnn\n")).starts_with("vertex `Cy` has no cost"));
    assert!(read("Ann,2\nCi,3\n", Some("1"), None).contains("no vertex `Ci`"));
    assert!(read("Ann,2\n", Some("-1"), None).contains("negative"));
}

#[test]
fn sites_are_a_list_or_a_table() {
    let sites = |text: &str| match one(NAMED, |_| ()).unwrap().with_sites(text) {
        Ok(network) => format!("{:?}", network.sites().unwrap()),
        Err(error) => error.to_string(),
    };
    let lists = [
        "Cy\nBo Li\n",
        "# candidates\nsite\n\"Bo Li\"\n\nCy\n",
        "Bo Li, Cy",
        "[\"Bo Li\", \"\\u0043y\"]",
        "No;Site;Rent\n1;Cy;9\n2;Bo Li;7\n",
    ];
    all_begin(sites, &lists.map(|list| (list, "[1, 2]")));
    all_begin(
        sites,
        &[
            ("Ann\nBo\n", "line 2: the graph has no vertex `Bo`"),
            ("\n", "the list of sites is empty"),
            ("site,open\nAnn,1\nBo Li,0\nCy,1\n", "line 1: every vertex has a row"),
        ],
    );
}

#[test]
fn json_on_one_line_may_be_of_any_length() {
    let padding = " ".repeat(secdom::io::MAX_LINE_BYTES + (1 << 17));
    let text = format!("{{\"guards\": [1]{padding}}}");
    assert!(secdom::io::read_text(text.as_bytes(), None).is_ok());
}
