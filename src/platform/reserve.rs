//! The reserve: a little address space that the process holds and never touches.
//!
//! When the system refuses memory, the reserve is spent, which leaves enough to stop the script and report that. All
//! engines share it, so a spent reserve also tells each of them that memory is short.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::pages::Pages;

pub const SIZE: usize = 8 << 20;

static RESERVE: Mutex<Option<Pages>> = Mutex::new(None);
/// Mirrors `RESERVE`, for readers that must not take a lock.
static IS_HELD: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn is_held() -> bool {
    IS_HELD.load(Relaxed)
}

/// Takes the reserve from the system if it is not held, and tells whether it is held now.
pub fn hold() -> bool {
    if is_held() {
        return true;
    }
    let mut reserve = lock();
    if reserve.is_none() {
        *reserve = Pages::new(SIZE, 1);
    }
    IS_HELD.store(reserve.is_some(), Relaxed);
    reserve.is_some()
}

pub fn spend() {
    let mut reserve = lock();
    *reserve = None;
    IS_HELD.store(false, Relaxed);
}

fn lock() -> MutexGuard<'static, Option<Pages>> {
    RESERVE.lock().unwrap_or_else(PoisonError::into_inner)
}
