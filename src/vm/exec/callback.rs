//! A function that a built-in calls over and over, as `map` and `sort` do.

use std::cell::Cell;

use super::calls;
use super::frame::{Frame, Link};
use crate::runtime::function::Closure;
use crate::runtime::prelude::*;
use crate::vm::link::code::Entry;

/// Every call goes from the same frame to the same place, so the checks are made once. It must not outlive the call of
/// the built-in that made it.
pub struct Callback {
    function: Object,
    this: Value,
    route: Cell<Option<Route>>,
}

/// The way into a closure whose entry is settled, from a frame that has room above it.
#[derive(Clone, Copy)]
struct Route {
    from: Frame,
    to: Frame,
    closure: Closure,
    entry: Entry,
}

impl Route {
    #[inline(always)]
    fn to(vm: &Vm, function: Object) -> Option<Route> {
        let (closure, entry) = calls::linked_closure(function.into())?;
        let to = vm.next_entry_frame();
        let has_room = to.address() < vm.stack.limit && vm.native_stack.has_room();
        (has_room && vm.specialises()).then_some(Route { from: vm.frame, to, closure, entry })
    }
}

impl Callback {
    #[inline]
    pub fn new(vm: &Vm, function: Object, this: Value) -> Callback {
        Callback { function, this, route: Cell::new(Route::to(vm, function)) }
    }

    /// [`Object::call`].
    #[inline(always)]
    pub fn call<const N: usize>(&self, vm: &mut Vm, arguments: [Value; N]) -> JsResult<Value> {
        let Some(Route { from, to: frame, closure, entry }) = self.route.get() else {
            return self.call_slowly(vm, arguments);
        };
        debug_assert!(from == vm.frame);
        // SAFETY: the route leaves these slots free above the built-in's frame, which is still the running one.
        unsafe { frame.set_suspended(from, vm.ip) };
        frame.open(vm.exit, Link::new(0, 0, N));
        frame.fill(self.function.into(), self.this);
        // SAFETY: the frame has just been opened.
        unsafe { frame.place_array(arguments) };
        let result = vm.run(calls::begin(frame, closure, entry, N, self.this));
        // SAFETY: it is the entry frame that was pushed above.
        (vm.frame, vm.ip) = unsafe { frame.suspended() };
        result
    }

    #[inline(never)]
    fn call_slowly<const N: usize>(&self, vm: &mut Vm, arguments: [Value; N]) -> JsResult<Value> {
        let result = self.function.call(vm, self.this, &arguments);
        self.route.set(Route::to(vm, self.function));
        result
    }
}
