//! Ctrl-C and SIGTERM stop the search, which then reports. A second Ctrl-C ends at once.

use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::Duration;

use crate::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM, TERM_SIGNALS};
use signal_hook::{SigId, flag, low_level};

/// How often a wait looks for a signal.
const PATIENCE: Duration = Duration::from_millis(100);

static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The handler of a second Ctrl-C, once signals are caught.
static CAUGHT: OnceLock<Option<SigId>> = OnceLock::new();

/// Starts catching signals. Until the first search there is nothing to report, and they kill.
pub fn catch() {
    CAUGHT.get_or_init(|| {
        // Without a handler the signal ends the process, which is all that failure costs.
        let second = flag::register_conditional_shutdown(SIGINT, 128 + SIGINT, STOP.clone());
        let _ = flag::register(SIGINT, STOP.clone());
        let _ = flag::register(SIGTERM, STOP.clone());
        second.ok()
    });
}

/// Lets no signal that can be caught end the process, for a last step that must not be cut short.
pub fn ignore() {
    if let Some(&Some(second)) = CAUGHT.get() {
        low_level::unregister(second);
    }
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGHUP, STOP.clone());
    for &signal in TERM_SIGNALS {
        let _ = flag::register(signal, STOP.clone());
    }
}

pub fn handle() -> Cancel {
    STOP.clone().into()
}

/// The next message; `None` when there are no more, or a signal comes first.
pub fn receive<T>(receiver: &Receiver<T>) -> Option<T> {
    while !handle().is_cancelled() {
        match receiver.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return received.ok(),
        }
    }
    None
}

/// The result of a call that may wait for input for ever; `None` when a signal comes first.
pub fn unless_stopped<T: Send + 'static>(call: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    if CAUGHT.get().is_none() {
        return Some(call());
    }
    // A caught signal does not interrupt a read, so the read gets a thread that can be left behind.
    let (sender, receiver) = channel();
    let thread = std::thread::spawn(move || _ = sender.send(call()));
    let result = receive(&receiver);
    if result.is_none() && !handle().is_cancelled() {
        // Only a panic ends the call with no result, and it must not pass for the input's end.
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    result
}
