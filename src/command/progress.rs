//! Progress on standard error.

use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::{Costs, Options, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use crate::command::args::Showing;
use crate::command::messages::tell;

/// A live line is redrawn this often, and a quicker run shows none.
const REDRAW: Duration = Duration::from_millis(200);
/// A log gets a line this often when the bounds move, and this often when they do not.
const LOG_CHANGE: Duration = Duration::from_secs(1);
const LOG_ANYWAY: Duration = Duration::from_secs(30);

/// Clears the live line when dropped.
pub struct Display(Option<ProgressBar>);

impl Display {
    pub fn attach(showing: Showing, options: &mut Options) -> Self {
        let is_live = showing == Showing::Auto && std::io::stderr().is_terminal();
        if !is_live && showing != Showing::Log {
            return Self(None);
        }
        let style = ProgressStyle::with_template("{spinner} {wide_msg}");
        let bar = style
            .ok()
            .filter(|_| is_live)
            .map(|style| ProgressBar::new_spinner().with_style(style));
        let (line, start, shown) =
            (bar.clone(), Instant::now(), Mutex::new((Duration::ZERO, None)));
        let costs = options.costs.clone();
        options.progress = Some(Arc::new(move |progress| {
            let Ok(mut shown) = shown.try_lock() else { return };
            let (now, bounds) = (start.elapsed(), Some(bounds(progress)));
            let wait = match (&line, shown.1) {
                (Some(_), _) => REDRAW,
                (None, None) => Duration::ZERO,
                (None, last) if last == bounds => LOG_ANYWAY,
                (None, _) => LOG_CHANGE,
            };
            if now >= shown.0 + wait {
                *shown = (now, bounds);
                match &line {
                    Some(line) => {
                        line.set_message(describe(progress, costs.as_ref(), now));
                        line.tick();
                    }
                    None => tell("progress", &describe(progress, costs.as_ref(), now)),
                }
            }
        }));
        Self(bar)
    }

    /// Writes to `out`, after clearing the live line for good.
    pub fn before<'a, W: Write>(&'a self, out: &'a mut W) -> Cleared<'a, W> {
        Cleared(self, out)
    }

    fn clear(&self) {
        self.0.iter().filter(|bar| !bar.is_finished()).for_each(ProgressBar::finish_and_clear);
    }
}

pub struct Cleared<'a, W>(&'a Display, &'a mut W);

impl<W: Write> Write for Cleared<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.clear();
        self.1.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.1.flush()
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        self.clear();
    }
}

/// The best value and its bound: in units of cost, or else in guards.
fn bounds(progress: &Progress) -> [u64; 2] {
    let Progress { size, lower_bound, cost, cost_lower_bound, .. } = *progress;
    [cost.unwrap_or(size as u64), cost_lower_bound.unwrap_or(lower_bound as u64)]
}

fn describe(progress: &Progress, costs: Option<&Costs>, time: Duration) -> String {
    let shown = |value: u64| costs.map_or(value.to_string(), |costs| costs.decimal(value));
    let ([best, bound], nodes, seconds) =
        (bounds(progress).map(shown), progress.nodes, time.as_secs_f64());
    if let Some(bytes) = progress.proof_bytes {
        let written = mebibytes(bytes);
        return format!(
            "best {best}, proof of {bound}, {nodes} nodes, {written} written, {seconds:.1} s"
        );
    }
    let rate = nodes as f64 / seconds.max(1e-6);
    format!("best {best}, bound {bound}, {nodes} nodes, {rate:.0} nodes/s, {seconds:.1} s")
}

pub fn mebibytes(bytes: u64) -> String {
    format!("{:.2} MiB", bytes as f64 / f64::from(1 << 20))
}
