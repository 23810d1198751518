//! Ctrl-C. The handler ends the process itself, so no phase has to poll to be stopped.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::console;

pub(crate) const EXIT_CODE: u8 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);
static GRACES: AtomicUsize = AtomicUsize::new(0);
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

pub(crate) fn install() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(|| {
        if !REQUESTED.swap(true, SeqCst) && GRACES.load(SeqCst) > 0 {
            console::say("saving before stopping; press Ctrl-C again to stop at once");
        } else {
            exit();
        }
    })
}

fn exit() -> ! {
    let unfinished = unfinished();
    if let Some(path) = &*unfinished {
        let _ = std::fs::remove_file(path);
    }
    console::say("interrupted");
    std::process::exit(EXIT_CODE.into())
}

fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a step that creates or renames the output file, which Ctrl-C must not come between.
/// `temporary` tells what is to be removed if Ctrl-C comes afterwards.
pub(crate) fn guarded<T>(step: impl FnOnce() -> T, temporary: impl Fn(&T) -> Option<&Path>) -> T {
    let mut unfinished = unfinished();
    let outcome = step();
    *unfinished = temporary(&outcome).map(Path::to_owned);
    outcome
}

pub(crate) fn is_requested() -> bool {
    REQUESTED.load(SeqCst)
}

/// While this lives, a first Ctrl-C only makes the job's monitor cancel, which leaves the command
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
