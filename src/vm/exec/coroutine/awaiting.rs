//! What a stack trace needs in order to list the callers that are suspended in an `await`.
//!
//! Nothing is recorded for this. They are found from the running function's promise, through the reactions to it.

use super::{Coroutine, FIRST_SAVED, async_generator};
use crate::bytecode::Reg;
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;
use crate::vm::exec::backtrace::{Activation, CodeSite, Standing};

impl Vm {
    /// The coroutine of the outermost frame, which a job has resumed if it is an async function's.
    pub fn outermost_coroutine(&self) -> Option<Gc<Coroutine>> {
        let (frame, site) = self.frames().last()?;
        let register = site?.coroutine_register()?;
        // SAFETY: the verifier has checked that the instruction's register is in the frame.
        unsafe { frame.get(register.0.into()) }.as_gc()
    }
}

impl Gc<Coroutine> {
    /// The promise that this async function or async generator will settle next.
    pub fn promise(self) -> Option<Promise> {
        self.owner.get().as_promise().or_else(|| async_generator::current_promise(self))
    }

    /// The call, if it is suspended.
    pub fn suspended_call(self) -> Option<Activation> {
        let saved = |register: Reg| {
            let index = usize::from(register.0) - FIRST_SAVED;
            // SAFETY: `save` has written that many slots, and those of a frame's header always hold values.
            (index < usize::from(self.saved_count.get()))
                .then(|| unsafe { self.tail().cast::<Value>().add(index).read() })
        };
        let callee = saved(Reg::CALLEE)?.as_object()?;
        let this = saved(Reg::THIS).unwrap_or(Value::UNDEFINED);
        let site = CodeSite::in_function(callee, self.resume.get().ip.just_before().address());
        Some(Activation { callee, this, is_constructing: false, site, standing: Standing::Awaiting })
    }
}
