//! What the process does on a signal. Asking takes `unsafe`, which only this crate may have.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::{mem, ptr};

/// Whether the signal is ignored, as a hangup is under `nohup`.
pub fn is_ignored(signal: c_int) -> bool {
    // SAFETY: a `sigaction` holds only numbers and optional pointers, so all zeros is a valid one.
    // Given no new action, the call changes nothing and only writes the current one there.
    unsafe {
        let mut current: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}
