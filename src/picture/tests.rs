use super::{Format, Picture, positions};
use crate::io::Network;
use crate::{Family, Options, Status};

fn family(name: &str) -> Network {
    Network::from(&name.parse::<Family>().unwrap())
}

fn written(picture: &Picture, format: Format) -> String {
    let mut text = Vec::new();
    picture.write(format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn only_a_solution_gets_arrows_or_a_status() {
    let (path, options) = (family("path:5"), Options::default());
    let secure = Picture::new(&path, &options, &[0, 2, 4], None);
    assert!(!written(&secure, Format::Dot).contains("defence"));
    assert_eq!(written(&secure.with_plan(), Format::Dot).matches("defence=true").count(), 2);
    for guards in [&[1, 3][..], &[1, 3, 99]] {
        let dot = written(&Picture::new(&path, &options, guards, None).with_plan(), Format::Dot);
        assert!(dot.contains("2 guards, not a solution") && !dot.contains("defence"), "{dot}");
    }
    let forbidding = Options { forbid: vec![2], ..Options::default() };
    let dot = written(&Picture::new(&path, &forbidding, &[0, 2, 4], None), Format::Dot);
    assert!(dot.contains("3 guards, not a solution"), "{dot}");
    let svg = written(&Picture::new(&path, &options, &[0], Some(Status::Optimal)), Format::Svg);
    assert!(svg.contains("not a solution") && !svg.contains("optimal"));
}

#[test]
fn a_board_keeps_its_shape_and_other_graphs_are_spread_out() {
    assert_eq!(positions(&family("grid:2")), [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]);
    let points = positions(&family("snark:5"));
    for (at, p) in points.iter().enumerate() {
        assert!(points[..at].iter().all(|q| (p.0 - q.0).hypot(p.1 - q.1) > 0.2), "{points:?}");
    }
}
