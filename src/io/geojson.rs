//! GeoJSON: lines, which meet where their ends coincide, or points.

use std::collections::HashMap;

use geojson::{Feature, GeometryValue, Position};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::coordinates::{Coordinates, is_coordinate};
use super::draft::Draft;
use super::error::{ReadError, Result, plural, quote, refuse};
use super::limits::within_limits;
use super::names::{Names, Texts};
use super::text::Cursor;
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;

type Point = (f64, f64);

/// The properties that may name a point, the likeliest first.
const IDS: [&str; 6] = ["vertex", "id", "osmid", "fid", "name", "label"];

#[derive(Deserialize)]
struct Collection<'a> {
    #[serde(borrow)]
    features: Vec<&'a RawValue>,
    #[serde(default)]
    crs: Value,
}

pub(super) fn is_geojson(text: &str) -> bool {
    text.trim_start().starts_with('{')
        && text.contains("\"FeatureCollection\"")
        && text.contains("\"features\"")
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let damaged = |error: serde_json::Error| {
        ReadError::at(error.line() as u64, format!("this is no whole GeoJSON collection: {error}"))
    };
    let Collection { features, crs } = serde_json::from_str(text).map_err(damaged)?;
    let (mut points, mut lines) = (Vec::new(), Vec::new());
    let mut at = Cursor { rest: text, line: 1 };
    for (number, raw) in (1..).zip(features) {
        let line = at.go_to(raw.get());
        let fault = |cause: &str| ReadError::at(line, format!("feature {number} {cause}"));
        let feature = serde_json::from_str::<Feature>(raw.get());
        let mut feature = feature
            .map_err(|error| fault(&format!("is damaged: {}", quote(&error.to_string()))))?;
        let (list, parts) = match feature.geometry.take().map(|geometry| geometry.value) {
            Some(GeometryValue::Point { coordinates }) => (&mut points, vec![vec![coordinates]]),
            Some(GeometryValue::MultiPoint { coordinates }) if coordinates.len() == 1 => {
                (&mut points, vec![coordinates])
            }
            Some(GeometryValue::LineString { coordinates }) => (&mut lines, vec![coordinates]),
            Some(GeometryValue::MultiLineString { coordinates }) => (&mut lines, coordinates),
            Some(other) => {
                return Err(fault(&format!(
                    "is a {}: keep lines, or single points",
                    other.type_name()
                )));
            }
            None => return Err(fault("has no geometry")),
        };
        let part = |part: &Vec<Position>| {
            part.iter().map(point).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty())
        };
        let parts = parts.iter().map(part).collect::<Option<Vec<_>>>();
        list.push((
            line,
            feature,
            parts.ok_or_else(|| fault("lacks coordinates, or has one past 1e9"))?,
        ));
    }
    let mut draft = Draft::new(Format::GeoJson).with_attributes(options);
    let crs = crs["properties"]["name"].as_str().map(String::from);
    let (is_points, all) = (options.points || lines.is_empty(), points.len() + lines.len());
    let (used, kind) = if is_points { (&points, "point") } else { (&lines, "line") };
    if used.is_empty() {
        refuse!("the collection has no {kind}s");
    } else if used.len() < all {
        draft.note(format!(
            "read its {kind}s, and ignored {}",
            plural((all - used.len()) as u64, "other feature")
        ));
    }
    let places = used.iter().flat_map(|(.., parts)| parts.concat()).collect();
    let mut places = Coordinates::new(places, crs, true);
    if !places.is_geographic && places.crs.is_none() {
        draft.note("the coordinates are no degrees, so distances are in the file's own units");
    }
    match is_points {
        true => read_points(&points, &mut draft, options)?,
        false => places.points = read_lines(&lines, &places, &mut draft)?,
    }
    draft.coordinates = Some(places);
    Ok(draft)
}

/// A feature's line in the file, its properties, and the points of each of its parts.
type Shape = (u64, Feature, Vec<Vec<Point>>);

fn point(position: &Position) -> Option<Point> {
    let &[x, y] = position.as_slice().first_chunk()?;
    // Adding 0 makes -0 the same place as 0.
    (is_coordinate(x) && is_coordinate(y)).then_some((x + 0.0, y + 0.0))
}

/// Each property that is a string or a number, as text.
fn properties(feature: &Feature) -> impl Iterator<Item = (&str, String)> {
    feature.properties.iter().flatten().filter_map(|(key, value)| match value {
        Value::String(text) => Some((&**key, text.clone())),
        Value::Number(number) => Some((&**key, number.to_string())),
        _ => None,
    })
}

/// Points are named by the first property that each has a value of its own for, or else from 1.
fn read_points(points: &[Shape], draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    within_limits(points.len() as u64, 0, 0)?;
    (draft.names, draft.is_points) = (Names::Range { first: 1, count: points.len() }, true);
    for (vertex, (line, feature, _)) in (0..).zip(points) {
        draft.attributes.place(vertex, *line);
        properties(feature)
            .for_each(|(key, value)| draft.attributes.set(vertex, key, &value, *line));
    }
    let named = |key: &str| {
        let name = |(_, feature, _): &Shape| {
            let own = properties(feature).find(|(other, _)| other.eq_ignore_ascii_case(key));
            let id = feature
                .id
                .as_ref()
                .filter(|_| key == "id")
                .and_then(|id| serde_json::to_value(id).ok());
            own.map(|it| it.1)
                .or(id.map(|id| id.as_str().map_or_else(|| id.to_string(), Into::into)))
        };
        let names =
            Texts::of(points.iter().map_while(name).filter(|name| !name.is_empty()), 0).ok();
        Some((key.to_owned(), names.filter(|names| names.len() == points.len())?))
    };
    match IDS.into_iter().find_map(named) {
        Some((key, names)) => {
            draft.note(format!("the points are named by their {}", quote(&key)));
            draft.names = Names::Texts(names);
        }
        None => draft.note("the points have no names of their own, so they are numbered from 1"),
    }
    draft.name_by(options.names.unwrap_or(Naming::Id));
    Ok(())
}

/// Returns the vertices, which are the lines' ends, numbered from 1 as they come.
fn read_lines(lines: &[Shape], places: &Coordinates, draft: &mut Draft) -> Result<Vec<Point>> {
    let (mut vertices, mut numbers) = (Vec::new(), HashMap::new());
    let bits = |(x, y): Point| (x.to_bits(), y.to_bits());
    let is_measured = draft.edge_attributes.length_key.is_none();
    let mut lengths = Vec::new();
    for (line, feature, parts) in lines {
        let step =
            |two: &[Point]| places.distance(places.in_space(two[0]), places.in_space(two[1]));
        if parts.len() > 1 && !is_measured {
            refuse!(
                *line,
                "one length cannot serve a line of several parts: split it, or omit --length"
            );
        }
        for part in parts {
            let [u, v] = [part[0], part[part.len() - 1]].map(|end| {
                *numbers.entry(bits(end)).or_insert_with(|| {
                    vertices.push(end);
                    vertices.len() as Vertex - 1
                })
            });
            within_limits(vertices.len() as u64, 0, *line)?;
            draft.add_edge(u, v, *line)?;
            properties(feature).for_each(|(key, value)| draft.describe_edge(key, &value, *line));
            lengths.push((u, v, part.windows(2).map(step).sum()));
        }
    }
    let bends = lines
        .iter()
        .flat_map(|(.., parts)| parts)
        .flat_map(|part| part.iter().skip(1).rev().skip(1));
    let touches = bends.filter(|&&bend| numbers.contains_key(&bits(bend))).count() as u64;
    if touches > 0 {
        let advice = "lines meet only at their ends, so split them there if they should meet";
        draft.note(format!(
            "a line runs through the end of one in {}; {advice}",
            plural(touches, "place")
        ));
    }
    draft.names = Names::Range { first: 1, count: vertices.len() };
    draft.measured_lengths = is_measured.then_some(lengths);
    Ok(vertices)
}
