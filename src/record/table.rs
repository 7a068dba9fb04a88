//! Reports as CSV.

use std::io::{self, Write};

use super::Form;
use super::fields::Fields;

pub(super) fn header(form: Form) -> Option<&'static str> {
    macro_rules! main_columns_and {
        ($more:literal) => {
            concat!(
                "graph,problem,vertices,edges,status,size,lower_bound,guards,",
                "seconds,nodes,count,complete,reason",
                $more
            )
        };
    }
    match form {
        Form::Csv => Some(main_columns_and!("")),
        Form::CsvWithCosts => Some(main_columns_and!(",cost,cost_lower_bound")),
        Form::CsvWithPlan => Some(main_columns_and!(",plan")),
        Form::CsvWithCostsAndPlan => Some(main_columns_and!(",cost,cost_lower_bound,plan")),
        _ => None,
    }
}

/// The guards are one cell, a JSON array, so that any name comes back whole. So is the plan.
pub(super) fn write_row(record: &Fields, form: Form, out: &mut dyn Write) -> io::Result<()> {
    fn cell(value: Option<impl ToString>) -> String {
        value.map_or_else(String::new, |value| value.to_string())
    }
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    let mut cells = vec![
        inert(&record.graph),
        record.problem.clone(),
        record.vertices.to_string(),
        record.edges.to_string(),
        record.status.clone(),
        cell(record.size),
        cell(record.lower_bound),
        serde_json::to_string(&record.guards)?,
        record.seconds.to_string(),
        record.nodes.to_string(),
        cell(record.count),
        cell(record.complete),
        cell(record.reason.as_deref().map(inert)),
    ];
    if matches!(form, Form::CsvWithCosts | Form::CsvWithCostsAndPlan) {
        cells.extend([&record.cost, &record.cost_lower_bound].map(|amount| cell(amount.as_ref())));
    }
    if matches!(form, Form::CsvWithPlan | Form::CsvWithCostsAndPlan) {
        cells.push(cell(record.plan.as_ref().map(serde_json::to_string).transpose()?));
    }
    writer.write_record(cells)?;
    out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
pub(super) fn inert(text: &str) -> String {
    let is_formula = text.len() > 1 && text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}
