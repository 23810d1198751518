//! Ending early: on Ctrl-C or another signal, and when memory runs out. The handlers end the
//! process themselves, so no phase has to poll to be stopped.

use std::io::Write;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};
use std::time::Duration;

use semigraph::io::internal::abandon_all;
use semigraph::sparse::internal::memory::Allocator;

use crate::console;

/// A shell reports death by a signal as this plus the signal's number.
pub(crate) const SIGNALLED: u8 = 128;
const CTRL_C: u8 = 2;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator::new();
/// The first signal that came, or 0.
static SIGNAL: AtomicU8 = AtomicU8::new(0);
static GRACES: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn install() -> anyhow::Result<()> {
    ALLOCATOR.on_failure(out_of_memory);
    listen()
}

#[cfg(unix)]
fn listen() -> anyhow::Result<()> {
    use semigraph::sparse::internal::is_signal_ignored;
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

    // Schedulers send the last three before a time limit. What the caller ignores stays ignored, as
    // a hangup must under `nohup`.
    let heeded =
        [SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU].into_iter().filter(|&it| !is_signal_ignored(it));
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(heeded))?;
    std::thread::Builder::new()
        .stack_size(1 << 18)
        .spawn(move || signals.forever().for_each(|signal| handle(signal as u8)))?;
    Ok(())
}

#[cfg(not(unix))]
fn listen() -> anyhow::Result<()> {
    Ok(ctrlc::set_handler(|| handle(CTRL_C))?)
}

fn handle(signal: u8) {
    let is_first = SIGNAL.compare_exchange(0, signal, SeqCst, SeqCst).is_ok();
    match (GRACES.load(SeqCst) > 0, is_first, signal) {
        (true, true, CTRL_C) => {
            console::say("saving before stopping; press Ctrl-C again to stop at once");
        }
        // A scheduler and a launcher may each send the same signal, which must not cut a save short.
        (true, _, _) if signal != CTRL_C => {}
        _ => {
            abandon_all();
            console::say("interrupted");
            std::process::exit(exit_code().into())
        }
    }
}

/// Runs inside the allocator, so it allocates nothing.
fn out_of_memory(bytes: usize) -> ! {
    static ENDING: AtomicBool = AtomicBool::new(false);
    if ENDING.swap(true, SeqCst) {
        // Another thread is saying so.
        std::thread::sleep(Duration::from_secs(2));
    } else {
        abandon_all();
        let _ = writeln!(
            std::io::stderr(),
            "error: not enough memory: a request for {:.1} MB more was refused\n\
             hint: raise the limit on this process, or lower --threads",
            bytes as f64 / 1e6
        );
    }
    std::process::exit(1)
}

pub(crate) fn is_requested() -> bool {
    SIGNAL.load(SeqCst) != 0
}

/// If the signal reached only another rank, it is taken for Ctrl-C.
pub(crate) fn exit_code() -> u8 {
    SIGNALLED + Some(SIGNAL.load(SeqCst)).filter(|&signal| signal != 0).unwrap_or(CTRL_C)
}

/// While this lives, a first signal only makes the job's monitor cancel, which leaves the command
/// time to save its state.
#[derive(Debug)]
pub(crate) struct Grace(());

impl Grace {
    pub(crate) fn new() -> Self {
        GRACES.fetch_add(1, SeqCst);
        Self(())
    }
}

impl Drop for Grace {
    fn drop(&mut self) {
        GRACES.fetch_sub(1, SeqCst);
    }
}
