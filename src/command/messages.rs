//! What goes to standard error.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// Writes a message, with nothing left in it that a terminal would act on. Standard error may be
/// closed.
pub fn tell(kind: &str, message: &str) {
    let mut line = format!("secdom: {kind}: ");
    for letter in message.trim_end().chars() {
        match letter.is_control() && letter != '\n' {
            true => line.extend(letter.escape_default()),
            false => line.push(letter),
        }
    }
    let _ = writeln!(io::stderr(), "{line}");
}

/// Shows the library's notes about `place`. A batch would repeat them, so each is shown once.
pub fn notes(place: &str, notes: &[String]) {
    const MOST_REMEMBERED: usize = 1000;
    static SHOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    for note in notes {
        let note = format!("{place}: {note}");
        let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if !shown.contains(&note) {
            tell("note", &note);
            if shown.len() < MOST_REMEMBERED {
                shown.insert(note);
            }
        }
    }
}
