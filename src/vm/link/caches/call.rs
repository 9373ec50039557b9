//! What call sites remember about their callees.

use std::cell::Cell;

use super::{Entry as _, GetCache, ShapeGuard};
use crate::bytecode::meta::Kind as OperandKind;
use crate::heap::{SizeClass, Word, barrier};
use crate::runtime::function::{Bound, Closure, Inline, Native};
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::vm::exec::calls::{self, linked_closure};
use crate::vm::exec::dispatch::states;
use crate::vm::exec::frame::{Link, Window};
use crate::vm::link::code::Construction;
use crate::vm::link::site::{Flow, Ip, Site, Transfer};

/// A call site that has changed its state more often than this stays in the state for any closure.
const MAX_CHANGES: u8 = 16;

pub struct CallCache {
    /// The latest callee, or the hole until the site has run.
    callee: Cell<Value>,
    /// The address at which a frame is too deep for this site's fast paths.
    limit: Cell<usize>,
    /// For a closure, where to start it.
    start: Cell<Option<Ip>>,
    /// For `push` and `pop`, the shape of the arrays. In every state, the guard's counter counts the site's changes.
    array: ShapeGuard,
    /// For `push` and `pop`, a cell that is valid while no prototype shows through the arrays' holes.
    holes: Cell<Option<Gc<Validity>>>,
}

impl Trace for CallCache {
    fn trace(&self, tracer: &mut Tracer) {
        if !(tracer.visit_cached(self.callee.get())
            & self.array.survives(tracer)
            & tracer.visit_cached(self.holes.get()))
        {
            self.callee.set(Value::HOLE);
            self.array.clear();
            self.holes.set(None);
        }
    }
}

impl CallCache {
    pub fn fill(&self, vm: &Vm, site: Site, callee: Value, this: Value, window: Window, tail: bool) {
        use states::Call as State;
        let Some(function) = callee.as_callable().filter(|_| vm.caches()) else { return };
        let is_first = self.callee.get().is_hole();
        // A site that keeps changing between sorts of callee stays with closures, and stops paying for being filled.
        if self.array.changes() > MAX_CHANGES && !is_first {
            return;
        }
        let is_steady = is_first || self.callee.get() == callee;
        let state = if let Some(native) = function.as_native() {
            if is_steady
                && let Some(inline) = native.inline
                && let Some(state) = self.inline_state(vm, inline, this, window)
                && site.has(state)
            {
                state
            } else {
                State::Native
            }
        } else if let Some(closure) = function.as_closure() {
            // An unlinked closure is linked by this call, and cached by the next.
            let Some(entry) = closure.code().entry() else { return };
            let has_receiver = site.form().info().kinds[1] != OperandKind::Undefined;
            self.start.set(Some(if has_receiver { entry.start_with_object } else { entry.start }));
            let fits = window.count() >= usize::from(entry.parameter_count) && (!has_receiver || this.is_object());
            if is_first && fits && function.kind() == Kind::Closure { State::Known } else { State::Closure }
        } else if function.payload::<Bound>().is_some_and(|bound| bound.arguments.is_none()) {
            State::Bound
        } else {
            return;
        };
        if !site.is_in(vm, state) {
            self.array.count_change();
        }
        let state = if self.array.changes() > MAX_CHANGES { State::Closure } else { state };
        self.callee.set(callee);
        let may_take_over_frame = tail && !matches!(state, State::Native | State::NativeCall);
        self.limit.set(if may_take_over_frame { vm.stack.tail_call_limit() } else { vm.stack.limit });
        site.quicken(vm, state);
    }

    /// The state in which the site does a built-in's work itself, if there is one for these arguments.
    fn inline_state(&self, vm: &Vm, inline: Inline, this: Value, window: Window) -> Option<states::Call> {
        use states::Call as State;
        Some(match (inline, window.count()) {
            (Inline::Call, _) if plain_native(this).is_some() => State::NativeCall,
            (Inline::Call, _) => State::FunctionCall,
            (Inline::Apply, 2) => State::FunctionApply,
            (Inline::GeneratorNext, _) => State::GeneratorNext,
            (Inline::Floor, 1) => State::MathFloor,
            (Inline::Abs, 1) => State::MathAbs,
            (Inline::Sqrt, 1) => State::MathSqrt,
            (Inline::Min, 2) => State::MathPairMin,
            (Inline::Max, 2) => State::MathPairMax,
            (Inline::Imul, 2) => State::MathPairImul,
            (Inline::CharCodeAt, 1) => State::StringCharCodeAt,
            (Inline::CharAt, 1) => State::StringCharAt,
            (Inline::ArrayPush, 1) | (Inline::ArrayPop, 0) => {
                let (shape, holes) = this.as_object()?.plain_array_guards(vm)?;
                self.array.set(shape);
                self.holes.set(Some(holes));
                if inline == Inline::ArrayPush { State::ArrayPush } else { State::ArrayPop }
            }
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn is_for(&self, callee: Value) -> Option<()> {
        (callee == self.callee.get()).then_some(())
    }

    #[inline(always)]
    fn has_room(&self, window: Window) -> Option<()> {
        (window.frame().address() < self.limit.get()).then_some(())
    }

    #[inline(always)]
    pub fn admits(&self, callee: Value, window: Window) -> Option<()> {
        self.is_for(callee).and(self.has_room(window))
    }

    #[inline(always)]
    pub fn enter_known(&self, callee: Value, this: Option<Value>, window: Window) -> Option<Transfer> {
        self.is_for(callee)?;
        self.has_room(window)?;
        if let Some(this) = this {
            this.as_object()?;
        }
        let frame = window.with(callee, this.unwrap_or(Value::UNDEFINED));
        // SAFETY: `fill` chose this state for a closure, and stored where it starts.
        unsafe {
            frame.set_context(Closure::from_value(callee).context());
            Some(Transfer::to(self.start.get().unwrap_unchecked(), frame))
        }
    }

    #[inline(always)]
    pub fn enter_closure(&self, callee: Value, this: Value, window: Window) -> Option<Transfer> {
        let (closure, entry) = linked_closure(callee)?;
        self.has_room(window)?;
        Some(calls::begin(window.with(callee, this), closure, entry, window.count(), this))
    }

    #[inline(always)]
    pub fn run_native(&self, vm: &mut Vm, callee: Value, this: Value, window: Window) -> Option<Flow> {
        let native = plain_native(callee)?;
        self.has_room(window)?;
        let result = calls::run_native(vm, window.with(callee, this), native);
        Some(vm.settle(result))
    }

    #[inline(always)]
    pub fn run_through_call(&self, vm: &mut Vm, callee: Value, target: Value, window: Window) -> Option<Flow> {
        self.admits(callee, window)?;
        let native = plain_native(target)?;
        let result = calls::run_native(vm, calls::shift(window, target).frame(), native);
        Some(vm.settle(result))
    }

    #[inline(always)]
    pub fn enter_bound(&self, callee: Value, window: Window) -> Option<Transfer> {
        // SAFETY: the kind is that of an object.
        let function = unsafe { Object::from_cell(callee.cell_of(Kind::Bound)?) };
        // SAFETY: only a `Bound` has that kind.
        let bound = unsafe { function.payload_unchecked::<Bound>() };
        if bound.arguments.is_some() { None } else { self.enter_closure(bound.target.into(), bound.this, window) }
    }

    #[inline(always)]
    pub fn enter_through_call(&self, callee: Value, target: Value, window: Window) -> Option<Transfer> {
        self.admits(callee, window)?;
        let (closure, entry) = linked_closure(target)?;
        let this = window.get(0);
        let window = calls::shift(window, target);
        Some(calls::begin(window.frame(), closure, entry, window.count(), this))
    }

    #[inline(always)]
    pub fn enter_through_apply(&self, vm: &Vm, callee: Value, target: Value, window: Window) -> Option<Transfer> {
        self.is_for(callee)?;
        let arguments = calls::packed_elements(vm, window.get(1))?;
        calls::try_enter_with(window, self.limit.get(), target, window.get(0), arguments)
    }

    /// The receiver of the cached method, if it is a plain array of the cached shape.
    #[inline(always)]
    fn array_for(&self, callee: Value, this: Value) -> Option<Dense> {
        self.is_for(callee)?;
        // SAFETY: the guard holds an array's shape.
        let array = unsafe { Dense::from_object(self.array.matching(this)?) };
        self.holes.get()?.is_valid().then_some(array)
    }

    #[inline(always)]
    pub fn pop(&self, callee: Value, this: Value) -> Option<Value> {
        self.array_for(callee, this)?.try_pop()
    }

    #[inline(always)]
    pub fn push(&self, callee: Value, this: Value, value: Value) -> Option<Value> {
        let array = self.array_for(callee, this)?;
        let index = array.len() as u32;
        let stored = array.try_store(index, value)?;
        if value.cell().is_some() && barrier::is_guarded(array.owner()) {
            stored.finish();
        }
        Some(Value::int(index as i32 + 1))
    }
}

/// The native function, unless it is one that passes its call on.
#[inline(always)]
fn plain_native(callee: Value) -> Option<Interior<Native>> {
    callee.cell_of(Kind::Native)?;
    let native = callee.as_object()?.as_native()?;
    (!matches!(native.inline, Some(Inline::Call | Inline::Apply | Inline::GeneratorNext))).then_some(native)
}

/// What a `new` site needs to make an instance and enter a base constructor, without a lookup.
pub struct ConstructCache {
    callee: Cell<Value>,
    /// Where `new.target` keeps its `prototype`, and what that was.
    prototype_property: GetCache,
    prototype: Cell<Value>,
    instance: ShapeGuard,
    class: Cell<SizeClass>,
    start: Cell<Option<Ip>>,
}

impl Trace for ConstructCache {
    fn trace(&self, tracer: &mut Tracer) {
        self.prototype_property.trace(tracer);
        if !(tracer.visit_cached(self.callee.get()) & self.instance.survives(tracer)) {
            self.callee.set(Value::HOLE);
            self.instance.clear();
        }
    }
}

impl ConstructCache {
    pub fn fill(&self, vm: &Vm, site: Site, callee: Value, new_target: Value, window: Window) {
        if !vm.caches() {
            return;
        }
        if callee.cell_of(Kind::Native).is_some() && site.is_generic(vm) {
            return site.quicken(vm, states::Construct::Native);
        }
        let Some(closure) = callee.as_object().and_then(Object::as_closure) else { return };
        let Some(entry) = closure.code().entry() else { return };
        let Some(construction) = closure.code().construction else { return };
        let is_steady =
            self.callee.get().is_hole() || (self.callee.get() == callee && site.is_in(vm, states::Construct::Base));
        if construction == Construction::Derived || !is_steady || window.count() < usize::from(entry.parameter_count) {
            return site.quicken(vm, states::Construct::Closure);
        }
        let Some(property) = GetCache::for_prototype_of(vm, new_target) else { return };
        let Some(prototype) = property.read(new_target) else { return };
        let Some(shape) = prototype.as_object().and_then(Object::settled_instance_shape) else { return };
        if !self.callee.get().is_hole() && prototype != self.prototype.get() {
            return site.quicken(vm, states::Construct::Closure);
        }
        let Some(class) = SizeClass::of(shape.geometry().size()) else { return };
        self.callee.set(callee);
        self.prototype_property.copy_from(&property);
        self.prototype.set(prototype);
        self.instance.set(shape);
        self.class.set(class);
        self.start.set(Some(entry.start_with_object));
        site.quicken(vm, states::Construct::Base);
    }

    #[inline(always)]
    pub fn enter_base(&self, vm: &mut Vm, callee: Value, new_target: Value, window: Window) -> Option<Transfer> {
        if callee != self.callee.get() {
            return None;
        }
        // SAFETY: the entry comes from `GetCache::for_prototype_of`, and a function's `prototype` is outside.
        let prototype = unsafe { self.prototype_property.read_outside(new_target) }?;
        if prototype != self.prototype.get() || window.frame().address() >= vm.stack.limit {
            return None;
        }
        let cell = vm.heap.try_allocate_in(self.class.get(), self.instance.header())?;
        vm.new_target = new_target;
        // SAFETY: the cell is new, and a root shape has no properties. `fill` cached a closure, and where it starts.
        unsafe {
            let frame = window.with(callee, Object::initialise(cell).into());
            frame.add_flag(Link::CONSTRUCTING);
            frame.set_context(Closure::from_value(callee).context());
            Some(Transfer::to(self.start.get().unwrap_unchecked(), frame))
        }
    }
}
