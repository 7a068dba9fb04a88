//! The page's two boxes of options. A flag in the wrong box would do nothing, so it is refused.
//!
//! In `flags`, each of the command's flags is followed by its value.

use secdom::io::ReadOptions;
use wasm_bindgen::JsError;

const ONLY_FOR_GRAPHS: [&str; 6] = [
    "--input-format",
    "--vertices",
    "--names",
    "--ignore-counts",
    "--two-mode",
    "--cost-attribute",
];

pub fn for_graph(name: &str, flags: &[String]) -> Result<ReadOptions, JsError> {
    let options = parse(name, flags)?;
    let misplaced: &[&str] = match options.cost_attribute {
        Some(_) => &["--cost-columns"],
        None => &["--cost-columns", "--default-cost"],
    };
    refuse(flags, misplaced, "Options for the table").map(|()| options)
}

pub fn for_costs(name: &str, flags: &[String]) -> Result<ReadOptions, JsError> {
    refuse(flags, &ONLY_FOR_GRAPHS, "Options for reading").and_then(|()| parse(name, flags))
}

fn parse(name: &str, flags: &[String]) -> Result<ReadOptions, JsError> {
    let mut options = ReadOptions::default();
    options.file_name = Some(name.into());
    flags.as_chunks().0.iter().try_for_each(|[flag, value]| options.set(flag, value))?;
    Ok(options)
}

fn refuse(flags: &[String], misplaced: &[&str], right_box: &str) -> Result<(), JsError> {
    match flags.iter().step_by(2).find(|flag| misplaced.contains(&flag.as_str())) {
        Some(flag) => Err(JsError::new(&format!("{flag} belongs under “{right_box}”"))),
        None => Ok(()),
    }
}
