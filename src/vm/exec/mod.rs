//! Running linked code: dispatch, frames, calls, unwinding, interrupts and coroutines.

pub mod backtrace;
pub mod callback;
pub mod calls;
pub mod coroutine;
pub mod dispatch;
mod entry;
pub mod frame;
pub mod interrupts;
mod live_call;
pub mod stack;
mod unwind;
