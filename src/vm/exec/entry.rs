//! Going from Rust into script: `[[Call]]` and `[[Construct]]` for native code, and the run loop.

use std::sync::Arc;

use super::calls;
use super::dispatch::{self, Halt, Machine};
use super::frame::{Frame, Link};
use super::interrupts::Request;
use crate::bytecode::Function;
use crate::runtime::arguments::Arguments;
use crate::runtime::function::{Bound, Closure};
use crate::runtime::prelude::*;
use crate::runtime::proxy;
use crate::runtime::realm::Realm;
use crate::vm::link::code::Code;
use crate::vm::link::site::{Flow, Transfer};
use crate::vm::tooling::Event;

impl Vm {
    /// Runs a compiled script in `realm`, and gives its completion value.
    pub fn run_script(&mut self, realm: Gc<Realm>, script: Arc<Function>) -> JsResult<Value> {
        let script = self.instrument_script(script)?;
        self.run_global_code(realm, script)
    }

    /// Runs a script, or an indirect `eval`, as it has been compiled.
    pub fn run_global_code(&mut self, realm: Gc<Realm>, script: Arc<Function>) -> JsResult<Value> {
        let closure = Closure::new(self, Code::new(self, realm, script), Value::UNDEFINED);
        closure.object().call(self, realm.global().into(), &[])
    }

    /// Pushes an entry frame above the running one, gives it to `work`, and comes back to the running one.
    #[inline(always)]
    pub(super) fn with_entry_frame<T>(
        &mut self,
        arguments: impl Arguments,
        work: impl FnOnce(&mut Vm, Frame) -> JsResult<T>,
    ) -> JsResult<T> {
        self.check_stack()?;
        let frame = self.next_entry_frame();
        let arguments = arguments.values(self);
        self.check_frame(frame, arguments.len())?;
        // SAFETY: the frame and the slots below it are above the running frame, and the room has just been checked.
        unsafe {
            frame.set_suspended(self.frame, self.ip);
            frame.open(self.exit, Link::new(0, 0, arguments.len()));
            frame.place(arguments);
        }
        let result = work(self, frame);
        // SAFETY: it is the entry frame that was pushed above.
        (self.frame, self.ip) = unsafe { frame.suspended() };
        result
    }

    /// The run loop: runs handlers until an entry frame returns.
    #[inline(always)]
    pub(super) fn run(&mut self, start: Transfer) -> JsResult<Value> {
        let result = self.execute(start);
        if result == Halt::THROWN || result == Halt::INTERRUPTED { self.run_on(result) } else { Ok(result) }
    }

    /// [`Vm::run`], from what a generic body would return.
    pub(super) fn run_flow(&mut self, flow: Flow) -> JsResult<Value> {
        match flow.target {
            Some(ip) => self.run(Transfer::new(ip, self.frame, flow.value)),
            // SAFETY: a flow without a target has a value.
            None => Ok(unsafe { flow.value.get() }),
        }
    }

    #[inline(always)]
    fn execute(&mut self, start: Transfer) -> Value {
        // SAFETY: a `Transfer` is to a linked instruction, with its frame. Handlers halt only with a value.
        unsafe { dispatch::execute(start.ip, start.frame, start.accumulator, Machine::new(self)).0.get() }
    }

    /// The rest of the run loop, for handlers that have halted with an exception or an interrupt.
    #[cold]
    fn run_on(&mut self, mut halt: Value) -> JsResult<Value> {
        let outer_limit = self.polling.limit;
        if halt == Halt::INTERRUPTED {
            self.lower_poll_limit();
        }
        while halt == Halt::INTERRUPTED {
            if self.interrupts().is_pending(Request::SAMPLE) {
                self.notify_tools(Event::SampleInHandler);
            }
            let next = match self.service() {
                Ok(()) => Transfer::new(self.ip, self.frame, self.polling.accumulator),
                Err(thrown) => self.find_handler(thrown),
            };
            halt = self.execute(next);
        }
        if self.polling.limit != outer_limit {
            self.restore_poll_limit(outer_limit);
        }
        if halt == Halt::THROWN { Err(Thrown::pending()) } else { Ok(halt) }
    }
}

impl Object {
    /// `[[Call]]`, or a `TypeError` if there is none.
    #[inline(always)]
    pub fn call(self, vm: &mut Vm, this: Value, arguments: &[Value]) -> JsResult<Value> {
        self.call_with(vm, this, arguments)
    }

    /// [`Object::call`], with arguments that may be in a [`List`].
    #[inline(never)]
    pub fn call_with(self, vm: &mut Vm, this: Value, arguments: impl Arguments) -> JsResult<Value> {
        if let Some(closure) = self.as_closure().filter(|_| self.kind() == Kind::Closure) {
            return vm.with_entry_frame(arguments, |vm, frame| {
                frame.fill(self.into(), this);
                let start = calls::enter(vm, frame, closure)?;
                vm.run(start)
            });
        }
        match self.as_native() {
            Some(native) => vm.with_entry_frame(arguments, |vm, frame| {
                frame.fill(self.into(), this);
                calls::run_native(vm, frame, native)
            }),
            None => self.call_exotic(vm, this, arguments),
        }
    }

    #[inline(never)]
    fn call_exotic(self, vm: &mut Vm, this: Value, arguments: impl Arguments) -> JsResult<Value> {
        vm.check_stack()?;
        match self.payload::<Bound>() {
            Some(bound) => match bound.arguments {
                Some(first) => bound.target.call_with(vm, bound.this, joined(vm, first, arguments)),
                None => bound.target.call_with(vm, bound.this, arguments),
            },
            None if self.kind() == Kind::CallableProxy => proxy::call(vm, self, this, arguments),
            None => Err(calls::not_callable(vm, self.into())),
        }
    }

    /// `[[Construct]]`, or a `TypeError` if there is none.
    #[inline(always)]
    pub fn construct(self, vm: &mut Vm, arguments: &[Value], new_target: Object) -> JsResult<Object> {
        self.construct_with(vm, arguments, new_target)
    }

    /// [`Object::construct`], with arguments that may be in a [`List`].
    pub fn construct_with(self, vm: &mut Vm, arguments: impl Arguments, new_target: Object) -> JsResult<Object> {
        Value::from(self).require_constructor(vm)?;
        vm.check_stack()?;
        if let Some(bound) = self.payload::<Bound>() {
            let new_target = if new_target == self { bound.target } else { new_target };
            return match bound.arguments {
                Some(first) => bound.target.construct_with(vm, joined(vm, first, arguments), new_target),
                None => bound.target.construct_with(vm, arguments, new_target),
            };
        }
        if self.is_proxy() {
            return proxy::construct(vm, self, arguments, new_target);
        }
        let this = calls::initial_this(vm, self, new_target)?;
        let result = vm.with_entry_frame(arguments, |vm, frame| {
            let flow = calls::enter_constructor(vm, frame, self, this, new_target)?;
            vm.run_flow(flow)
        })?;
        result.require_object(vm, "[[Construct]]")
    }
}

/// A bound function's own arguments, followed by those of a call of it.
fn joined(vm: &Vm, first: List, rest: impl Arguments) -> List {
    List::from_iter(vm, first.as_slice(vm).iter().chain(rest.values(vm)).copied())
}
