//! The libraries for binary formats panic on some damaged files. This makes an error of that.

use std::panic;
use std::sync::Once;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

/// The guarded steps that are running. One may share its work among threads.
static STEPS: AtomicUsize = AtomicUsize::new(0);

#[cfg(any(feature = "parquet", feature = "xlsx"))]
pub(super) fn guarded<T>(step: impl FnOnce() -> crate::Result<T>) -> crate::Result<T> {
    STEPS.fetch_add(1, SeqCst);
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(step));
    STEPS.fetch_sub(1, SeqCst);
    outcome.unwrap_or_else(|_| Err(crate::Error::invalid("the file is damaged")))
}

/// Keeps those panics from being printed. The hook is global, so this is left to a front end.
pub fn hush_damaged_files() {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if STEPS.load(SeqCst) == 0 {
                usual(panic);
            }
        }));
    });
}
