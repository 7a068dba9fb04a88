//! The OPB format of the pseudo-Boolean competitions, in which every variable is binary.

use std::io::{self, Write};

use super::{Model, Sense};
use crate::graph::Vertex;
use crate::problem::decimal;

pub(super) fn write(
    model: &Model,
    name: &dyn Fn(Vertex) -> String,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "* #variable= {} #constraint= {}", model.column_count(), model.row_count())?;
    writeln!(out, "* {}", model.title())?;
    if model.decimals > 0 {
        writeln!(out, "* the objective counts costs in units of {}", decimal(1, model.decimals))?;
    }
    for vertex in 0..model.vertices as Vertex {
        writeln!(out, "* x{} is {:?}", vertex + 1, name(vertex))?;
    }
    write!(out, "min:")?;
    for (cost, column) in model.objective.iter().zip(&model.columns) {
        write!(out, " +{cost} {}", column.name)?;
    }
    writeln!(out, " ;")?;
    for (row, terms) in model.rows() {
        // The format has no "at most".
        let sign = if row.sense == Sense::AtMost { -1 } else { 1 };
        for &(column, by) in terms {
            write!(out, "{:+} {} ", sign * by, model.columns[column as usize].name)?;
        }
        writeln!(out, "{} {} ;", if row.is_equation() { "=" } else { ">=" }, sign * row.right)?;
    }
    Ok(())
}
