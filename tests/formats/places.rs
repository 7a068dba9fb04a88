//! Lengths in every format, tables of points, and GeoJSON.

use secdom::io::{Network, ReadError};

use crate::{one, sketch};

/// The edges with their least lengths, in order; or the error.
fn lengths(file: &str, key: &str) -> String {
    let spelt = |network: Network| {
        let mut edges: Vec<_> = network
            .lengths()
            .unwrap()
            .iter()
            .map(|&(u, v, length)| {
                let [u, v] = [u, v].map(|end| network.name(end).to_string());
                (u.clone().min(v.clone()), u.max(v), length.to_string())
            })
            .collect();
        edges.sort();
        edges.dedup();
        edges.iter().map(|(u, v, length)| format!("{u}-{v}:{length}")).collect::<Vec<_>>().join(" ")
    };
    one(file, |o| o.length = Some(key.into())).map_or_else(|error| error.to_string(), spelt)
}

fn points(file: &str) -> Result<Network, ReadError> {
    one(file, |o| o.points = true)
}

fn collection(features: &[(&str, &str, &str)]) -> String {
    let feature = |(kind, places, properties): &(&str, &str, &str)| {
        let geometry = format!(r#"{{"type": "{kind}", "coordinates": {places}}}"#);
        format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#)
    };
    let features: Vec<_> = features.iter().map(feature).collect();
    format!("{{\"type\": \"FeatureCollection\", \"features\": [\n{}]}}", features.join(",\n"))
}

#[test]
fn lengths_of_every_format_agree() {
    for file in [
        "2 3 7\n1 2 2.5\n",
        "3 2\n1 2 2.5\n2 3 7\n",
        "weight;to;from\n2,5;1;2\n7;3;2\n",
        "1 2 {'a': 1, 'weight': np.float64(2.5)}\n2 3 {'weight': 7}\n",
        "[(1, 2, 2.5), (2, 3, 7)]",
        "1 -- 2 [weight=2.5]\n2 -- 3 [weight=7]\n",
        "{1: {2: {'weight': 2.5}}, 2: {1: {'weight': 2.5}, 3: {'weight': 7}}, 3: {2: {'weight': 7}}}",
        "1 1\n2 {'weight': 2.5}\n2 1\n3 {'weight': 7}\n3 0\n",
        "0 2.5 0\n2.5 0 7\n0 7 0\n",
        "p sp 3 2\na 2 3 7\na 1 2 2.5\n",
        "3 2 1\n2 2.5\n3 7 1 2.5\n2 7\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n3 2 7\n2 1 0.25D+01\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2.5\n0\n0\n7\n0\n",
        "*Vertices 3\n*Edges\n1 2 2.5\n*Arcs\n3 2 7\n",
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ weight 2.5 source 1 target 2 ] \
         edge [ source 2 target 3 weight \"7\" ] ]",
        "<graphml><key id='k' for='edge' attr.name='weight'><default>7</default></key><graph>\
         <node id='1'/><node id='2'/><node id='3'/><edge source='2' target='3'/>\
         <edge source='1' target='2'><data key='k'>2.5</data></edge></graph></graphml>",
        "<gexf><graph><node id='1'/><node id='2'/><node id='3'/><edge source='1' target='2' weight='2.5'/>\
         <edge source='2' target='3'><attvalue for='weight' value='7'/></edge></graph></gexf>",
        "graph { edge [weight=7]; { edge [weight=1] } 2 -- 3; 1 -- { 2 } [weight=2.5] }",
        r#"{"nodes": [1, 2, 3], "links": [{"source": 1, "target": 2, "weight": 2.5}, [2, 3, 7]]}"#,
    ] {
        assert_eq!(lengths(file, "weight"), "1-2:2.5 2-3:7", "{file}");
    }
    assert_eq!(lengths("graph { a -- b -- c [km=2] }", "km"), "a-b:2 b-c:2");
    assert_eq!(lengths("a b 9 1\nb c 9 0\n", "4"), "a-b:1 b-c:0");
}

#[test]
fn a_missing_or_negative_length_is_an_error_with_its_place() {
    for (file, start) in [
        (
            "from,to,km\na,b,1\nb,c,-2\n",
            "line 3: the edge from `b` to `c` has the length `-2`, which is negative",
        ),
        ("from,to,km\na,b,\nb,c,2\n", "line 2: the edge from `a` to `b` has no `km`"),
        ("from,to,km\na,b,NaN\n", "line 2: the edge from `a` to `b` has the length `NaN`"),
        (
            "from;to;km\na;b;1.250\n",
            "line 2: the edge from `a` to `b` has the length `1.250`, whose",
        ),
        ("from,to,miles\na,b,1\n", "line 1: beside the ends there is no column `km`"),
        ("graph {\na -- b [km=1]\nb -- c [m=1]\n}", "line 3: the edge from `b` to `c` has no `km`"),
        ("graph { a -- b [m=1] }", "no edge has the attribute `km`; they have the attribute `m`"),
        ("a pp b\n", "no edge has the attribute `km`"),
    ] {
        assert!(lengths(file, "km").starts_with(start), "{file}: {}", lengths(file, "km"));
    }
}

#[test]
fn tables_of_points_agree() {
    for file in [
        "name,x,y\na,0,0\nb,3,4\nc,9,4\n",
        "FID;Northing;Easting;Mast\n0;0;0;a\n1;4,0;3;b\n2;4;9;c\n",
        "a 0 0\nb 3 4\nc 9 4\n",
        "id,geometry\na,POINT (0 0)\nb,POINT (3 4)\nc,POINT (9 4)\n",
    ] {
        assert_eq!(sketch(&points(file).unwrap().within(5.0).unwrap()), "a-b c", "{file}");
    }
    for (file, words) in [
        ("x,y\n0,0\n3,east\n", "line 3: `east` is no coordinate"),
        ("a,b,c\n1,5,3\n7,2,6\n", "--columns"),
        ("48.13741 11.57549\n48.13942 11.58012\n", "either order"),
        ("lon,lat\n21.88,-102.29\n", "past 90"),
        ("x1,y1,x2,y2\n0,0,1,1\n", "several points"),
    ] {
        assert!(points(file).unwrap_err().to_string().contains(words), "{file}");
    }
}

#[test]
fn points_are_advised_for_a_table_of_them() {
    assert!(
        one("id,lat,lon\n1,60.5,10.5\n2,60.6,10.4\n", |_| ())
            .unwrap_err()
            .cause
            .contains("--points")
    );
}

#[test]
fn degrees_give_metres_and_north_is_up() {
    // A thousandth of a degree is 111.2 m northwards, and here 55.6 m eastwards.
    let rows = "60.0001,10.0001\n60.0011,10.0001\n60.0001,10.0011\n";
    for header in ["lat,lon", "y,x"] {
        let network = points(&format!("{header}\n{rows}")).unwrap();
        let within = |radius| sketch(&network.within(radius).unwrap());
        assert_eq!([55.5, 55.7, 111.1, 111.3].map(within), ["1 2 3", "1-3 2", "1-3 2", "1-2 1-3"]);
        assert!(network.positions().unwrap()[1].1 < network.positions().unwrap()[0].1);
    }
    let file = "<graphml><graph><node id='a'><data key='x'>5</data><data key='y'>7</data></node>\
                <data key='crs'>EPSG:32613</data></graph></graphml>";
    let network = one(file, |_| ()).unwrap();
    let places = network.coordinates().unwrap();
    assert_eq!((&places.points[..], places.is_geographic), (&[(5.0, 7.0)][..], false));
    assert_eq!(network.positions(), Some(&[(5.0, -7.0)][..]));
}

#[test]
fn geojson_lines_meet_at_their_ends() {
    let file = collection(&[
        ("LineString", "[[0, 100], [0, 103], [4, 103, 9]]", r#""km": 1, "from": "x""#),
        ("MultiLineString", "[[[7, 107], [4, 103]]]", r#""km": "2""#),
        ("LineString", "[[0, 103], [-5, 103]]", r#""km": 0"#),
    ]);
    let network = one(&file, |_| ()).unwrap();
    assert_eq!(network.lengths().unwrap(), [(0, 1, 7.0), (2, 1, 5.0), (3, 4, 5.0)]);
    assert!(!network.needs_radius() && network.notes().join(" ").contains("in 1 place"));
    assert_eq!(lengths(&file, "km"), "1-2:1 2-3:2 4-5:0");
    assert!(
        lengths(&file, "from").starts_with("line 2: the edge from `1` to `2` has the length `x`")
    );
    let area = collection(&[
        ("Point", "[0, 0]", ""),
        ("Polygon", "[[[0, 0], [1, 1], [1, 0], [0, 0]]]", ""),
    ]);
    assert!(
        one(area, |_| ()).unwrap_err().to_string().starts_with("line 3: feature 2 is a Polygon")
    );
    assert!(one(&file[..file.len() - 9], |_| ()).is_err());
}

#[test]
fn geojson_points_have_names_and_costs() {
    let file = collection(&[
        ("Point", "[0, 0]", r#""name": "Zoë", "id": 7, "rent": 2.5"#),
        ("Point", "[0, 0.001]", r#""name": "Bo", "id": 7, "rent": 1"#),
    ]);
    let network = one(file, |o| o.cost_attribute = Some("rent".into())).unwrap();
    assert!(network.needs_radius());
    assert_eq!(sketch(&network.within(112.0).unwrap()), "Bo-Zoë");
    assert_eq!(network.costs().unwrap().units(), [25, 10]);
}
