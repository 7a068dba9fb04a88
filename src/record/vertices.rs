//! A plan with a row for each vertex, for a spreadsheet or a map.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::fields::amount;
use super::table::inert;
use crate::io::Network;
use crate::reach::Assignment;
use crate::{Options, Vertex};

/// Each vertex with its guards and, where they are known, its coordinates, its cost, its defender
/// and the distance to that.
#[derive(Clone, Debug)]
pub struct Vertices<'a> {
    network: &'a Network,
    options: &'a Options,
    guards: Vec<usize>,
    assignments: Vec<Option<Assignment>>,
}

impl<'a> Vertices<'a> {
    /// The rows for any set. They have defenders if it is a solution.
    pub fn new(network: &'a Network, options: &'a Options, guards: &[Vertex]) -> Self {
        let count = network.graph().vertex_count();
        let (mut held, mut assignments) = (vec![0; count], vec![None; count]);
        let placed = options.problem.placed(guards).into_iter();
        placed.filter(|&v| (v as usize) < count).for_each(|v| held[v as usize] += 1);
        for line in network.assignments(options.problem, guards).unwrap_or_default() {
            assignments[line.defence.attacked as usize] = Some(line);
        }
        Self { network, options, guards: held, assignments }
    }

    /// The known fields of a vertex. One that does not apply to it is null.
    fn row(&self, vertex: Vertex) -> Vec<(&'static str, Value)> {
        let (network, at) = (self.network, vertex as usize);
        let name = |vertex| network.name(vertex).to_string();
        let mut row = vec![("vertex", json!(name(vertex))), ("guards", json!(self.guards.get(at)))];
        if let Some(all) = network.coordinates() {
            let (x, y) = all.points.get(at).copied().unzip();
            row.extend([("x", json!(x)), ("y", json!(y))]);
        }
        if let Some(costs) = &self.options.costs {
            let units =
                costs.units().get(at).filter(|&&units| network.is_site(vertex) || units > 0);
            row.push(("cost", json!(units.and_then(|&units| amount(costs, units)))));
        }
        let line = self.assignments.get(at).copied().flatten();
        row.push(("defender", json!(line.map(|line| name(line.defence.guard)))));
        row.extend(network.radius().map(|_| ("distance", json!(line.and_then(|it| it.distance)))));
        row
    }

    /// Writes CSV with a header.
    ///
    /// # Errors
    ///
    /// When `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.row(0).iter().map(|(heading, _)| heading))?;
        for vertex in self.network.graph().vertices() {
            writer.write_record(self.row(vertex).into_iter().map(|(_, value)| match value {
                Value::String(name) if name.parse::<f64>().is_ok() => name,
                Value::String(name) => inert(&name),
                Value::Null => String::new(),
                number => number.to_string(),
            }))?;
        }
        writer.flush()
    }

    /// Writes a GeoJSON FeatureCollection of points, in the input's own coordinates.
    ///
    /// # Errors
    ///
    /// When `out` fails; and, with nothing written, [`io::ErrorKind::InvalidInput`] when the
    /// network has no [coordinates](Network::coordinates).
    pub fn write_geojson(&self, mut out: impl Write) -> io::Result<()> {
        let cause = "GeoJSON needs coordinates, and the input has none";
        let all = self
            .network
            .coordinates()
            .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        write!(out, r#"{{"type":"FeatureCollection","#)?;
        // Today's GeoJSON has degrees only, but GDAL and QGIS still read the older `crs`.
        if let Some(name) = &all.crs {
            write!(out, r#""crs":{},"#, json!({ "type": "name", "properties": { "name": name } }))?;
        }
        write!(out, r#""features":["#)?;
        for (vertex, &(x, y)) in (0..).zip(&all.points) {
            let fields =
                self.row(vertex).into_iter().map(|(key, value)| format!("{}:{value}", json!(key)));
            let (comma, fields) =
                (if vertex > 0 { "," } else { "" }, fields.collect::<Vec<_>>().join(","));
            let point = json!({ "type": "Point", "coordinates": [x, y] });
            write!(
                out,
                "{comma}\n{{\"type\":\"Feature\",\"geometry\":{point},\"properties\":{{{fields}}}}}"
            )?;
        }
        writeln!(out, "\n]}}")
    }
}
