//! `secdom merge`.

use crate::record::{Merge, Record};

use crate::command::args;
use crate::command::failure::{Failure, Outcome};
use crate::command::messages::tell;
use crate::command::reporting::Extras;
use crate::command::sets::TextFile;

pub fn run(args: &args::Merge) -> Outcome {
    args.reporting.refuse_vertices()?;
    let (mut merge, mut has_plans) = (Merge::default(), false);
    for path in &args.reports {
        let TextFile { place, text } = TextFile::read(path)?;
        for record in Record::read_all(&text).map_err(|error| Failure::at(&place, error))? {
            has_plans |= record.has_plan();
            merge.add(record).map_err(|error| Failure::at(&place, error))?;
        }
    }
    let record = merge.finish().map_err(|error| Failure::Bad(error.to_string()))?;
    record.notes().iter().for_each(|note| tell("warning", note));
    if has_plans {
        let advice = "`secdom verify GRAPH --solution REPORT --plan` writes one for its set";
        tell("note", &format!("a merged report has no plan; {advice}"));
    }
    if args.reporting.stats {
        tell("note", "a merged report has no techniques for --stats; each part's has its own");
    }
    let extras = Extras { costs: record.has_cost(), plan: false };
    let mut out = args.reporting.open(extras)?;
    record.write(args.reporting.form(extras), &mut out)?;
    out.finish()
}
