//! `secdom merge`.

use crate::record::{Merge, Record};

use crate::command::args;
use crate::command::failure::{Failure, Outcome};
use crate::command::messages::tell;
use crate::command::sets::TextFile;

pub fn run(args: &args::Merge) -> Outcome {
    let mut merge = Merge::default();
    for path in &args.reports {
        let TextFile { place, text } = TextFile::read(path)?;
        Record::read_all(&text)
            .and_then(|records| records.into_iter().try_for_each(|record| merge.add(record)))
            .map_err(|error| Failure::at(place, error))?;
    }
    let record = merge.finish().map_err(|error| Failure::Bad(error.to_string()))?;
    record.notes().iter().for_each(|note| tell("warning", note));
    let mut out = args.reporting.open(record.has_cost())?;
    record.write(args.reporting.form(record.has_cost()), &mut out)?;
    out.finish()
}
