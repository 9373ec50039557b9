//! Slots with the `INDIRECT` attribute, which may hold a cell in place of their value.

use std::cell::Cell;

use super::{PendingGet, Slot};
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

/// The value of a global, where linked code can point at it. The hole sends that code to its slow path: the binding is
/// in its dead zone, or is a built-in that has not been made, or has been deleted, redefined or shadowed.
pub struct GlobalCell {
    pub value: Field<Value>,
    lazy: Cell<Option<(Gc<Realm>, &'static Builtin)>>,
}

impl Trace for GlobalCell {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
        tracer.visit(self.lazy.get().map(|(realm, _)| realm));
    }
}

/// Stands in an `INDIRECT` slot until the property is first read. Unlike a lazy built-in, its making may run script.
pub struct LateValue {
    pub make: fn(&mut Vm, &'static str, Key) -> JsResult<Value>,
    /// What `make` is given beside the property's key.
    pub origin: &'static str,
}
trace_fields!(LateValue {});

/// Stands for good in the `INDIRECT` slots of a sloppy function's `caller` and `arguments`, whose values are found on
/// the stack at each read.
pub const LIVE: Value = Value::HOLE;

impl GlobalCell {
    pub fn new(vm: &Vm, value: Value) -> Gc<GlobalCell> {
        vm.heap.alloc(GlobalCell { value: Field::new(value), lazy: Cell::new(None) })
    }

    pub fn lazy(vm: &Vm, realm: Gc<Realm>, builtin: &'static Builtin) -> Gc<GlobalCell> {
        vm.heap.alloc(GlobalCell { value: Field::new(Value::HOLE), lazy: Cell::new(Some((realm, builtin))) })
    }
}

impl Gc<GlobalCell> {
    pub fn read(self, vm: &Vm) -> Value {
        if let Some((realm, builtin)) = self.lazy.get() {
            self.write(realm.intrinsic(vm, builtin).into());
        }
        self.value.get()
    }

    pub fn write(self, value: Value) {
        self.lazy.set(None);
        self.value.set(self, value);
    }
}

impl Slot<'_> {
    pub fn global_cell(self) -> Option<Gc<GlobalCell>> {
        self.field.get().as_gc().filter(|_| self.attributes.contains(Attributes::INDIRECT))
    }

    /// Sends the code that points at this slot's cell, if it has one, to its slow path for good.
    pub(super) fn retire(self) {
        self.global_cell().inspect(|cell| cell.write(Value::HOLE));
    }

    /// The value of a data property, if it can be had without running script.
    #[inline]
    pub fn peek(self, vm: &Vm) -> Option<Value> {
        if self.attributes.is_plain() {
            return Some(self.field.get());
        }
        match self.global_cell() {
            Some(cell) => Some(cell.read(vm)),
            None => Some(self.field.get()).filter(|&value| value != LIVE && value.cell_of(Kind::Boxed).is_none()),
        }
    }
}

impl Object {
    /// Starts to read the data property that is in `slot`.
    #[inline(always)]
    pub(super) fn begin_reading_data(self, vm: &Vm, slot: Slot) -> PendingGet {
        if let Some(value) = slot.peek(vm) {
            return PendingGet::Done(value);
        }
        // Making the value may run script, which must not find the stand-in still here.
        let stand_in = slot.field.get();
        if stand_in != LIVE {
            slot.overwrite(Value::UNDEFINED);
        }
        PendingGet::Unmade { holder: self, stand_in }
    }

    /// Makes the value of the property `key`, and leaves it there unless script has replaced the property.
    pub(super) fn make_value(self, vm: &mut Vm, key: Key, stand_in: Value) -> JsResult<Value> {
        if stand_in == LIVE {
            return if key == keys::CALLER { Ok(vm.caller_of(self).into()) } else { vm.arguments_of(self) };
        }
        let made = match stand_in.as_gc::<LateValue>() {
            Some(late) => (late.make)(vm, late.origin, key),
            None => Ok(intrinsics::format_stack_trace(vm, self, stand_in)?),
        };
        if let Some(slot) = self.find_own(vm, key).filter(|slot| slot.attributes.contains(Attributes::INDIRECT)) {
            // A limit or a full stack may have stopped the making, and then the next read tries again.
            slot.overwrite(*made.as_ref().unwrap_or(&stand_in));
        }
        made
    }

    /// Assigns to the writable data property `key`, which is in `slot`.
    #[inline]
    pub fn write_data(self, vm: &Vm, key: Key, slot: Slot, value: Value) {
        if slot.attributes.is_plainly_writable() {
            return slot.overwrite(value);
        }
        match slot.global_cell() {
            Some(cell) => cell.write(value),
            None => self.replace(vm, key, slot, value, slot.attributes - Attributes::PRISTINE),
        }
    }

    /// The cell for the data property `key`, which is in `slot`. It is made if need be.
    pub fn attach_global_cell(self, vm: &Vm, key: Key, slot: Slot) -> Option<Gc<GlobalCell>> {
        let value = slot.peek(vm)?;
        slot.global_cell().or_else(|| {
            let cell = GlobalCell::new(vm, value);
            self.replace(vm, key, slot, cell.into(), slot.attributes | Attributes::INDIRECT);
            Some(cell)
        })
    }

    /// Puts the value back in `slot`, and retires its cell.
    pub fn detach_global_cell(self, vm: &Vm, slot: Slot) {
        if let Some(value) = slot.global_cell().map(|cell| cell.read(vm)) {
            slot.retire();
            slot.overwrite(value);
        }
    }
}
