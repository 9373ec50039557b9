//! The built-in functions that a script has replaced or deleted, as they were.
//!
//! Part of the host is written in JavaScript: its *library*. That code says `list.push(item)` like any other, and must
//! work whatever a script has done to `Array.prototype.push`. So a built-in function is kept here as it leaves its place,
//! and a read that the library makes finds it all the same. That goes for the reads that a built-in makes on the
//! library's behalf too, such as that of `Symbol.iterator`.
//!
//! The slow paths of reading ask [`Vm::original`]. They must not teach the shared cache a property that has one, since
//! the library's sites use that cache too.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::intrinsics;
use super::object::{PendingGet, Slot};
use super::prelude::*;
use super::realm::RealmLocal;
use crate::heap::barrier;

#[derive(Clone, Copy)]
pub struct Original {
    holder: Object,
    function: Object,
    is_getter: bool,
}

/// The keys are those of the engine's own tables. They are kept alive here, since a deleted property no longer does that.
#[derive(Default)]
struct Originals(RefCell<FxHashMap<Key, Vec<Original>>>);

impl Trace for Originals {
    fn trace(&self, tracer: &mut Tracer) {
        for (&key, originals) in self.0.borrow().iter() {
            tracer.visit(key);
            for original in originals {
                tracer.visit(original.holder);
                tracer.visit(original.function);
            }
        }
    }
}

static ORIGINALS: RealmLocal<Originals> = RealmLocal::new();

impl Original {
    pub fn begin_get(self) -> PendingGet {
        if self.is_getter { PendingGet::Getter(self.function.into()) } else { PendingGet::Done(self.function.into()) }
    }
}

impl Object {
    /// Call this before the property `key`, which is in `slot`, is changed or removed.
    #[inline]
    pub fn keep_original(self, vm: &Vm, key: Key, slot: Slot) {
        if slot.attributes.contains(Attributes::PRISTINE) {
            keep(vm, self, key, slot);
        }
    }
}

#[cold]
fn keep(vm: &Vm, holder: Object, key: Key, slot: Slot) {
    let content = slot.accessor().map_or(slot.field.get(), |accessor| accessor.getter());
    let Some(function) = content.as_callable() else { return };
    let originals = ORIGINALS.get(vm);
    let original = Original { holder, function, is_getter: slot.attributes.is_accessor() };
    originals.0.borrow_mut().entry(key).or_default().push(original);
    barrier::touch(originals);
}

impl Vm {
    /// The built-in function that reading `key` from `object` would have found, if a script has taken it away.
    #[inline(always)]
    pub fn original(&self, object: Object, key: Key) -> Option<Original> {
        find(self, ORIGINALS.existing(self)?, object, key)
    }

    /// Whether the innermost function that is not native belongs to the library.
    pub fn is_in_library(&self) -> bool {
        self.current_site().is_some_and(|site| site.is_in_library())
    }

    /// What a global's name means in the library. It sees the language's own globals as they were made, and no others.
    pub fn library_global(&self, name: Key) -> Option<Value> {
        let name = name.as_atom()?.to_rust(self);
        match name.as_str() {
            "globalThis" => Some(self.realm().global().into()),
            "undefined" => Some(Value::UNDEFINED),
            "NaN" => Some(Value::NAN),
            "Infinity" => Some(f64::INFINITY.into()),
            _ => {
                let &(_, builtin) = intrinsics::GLOBALS.iter().find(|&&(known, _)| known == name)?;
                Some(self.intrinsic(builtin).into())
            }
        }
    }
}

#[inline(never)]
fn find(vm: &Vm, originals: Gc<Originals>, object: Object, key: Key) -> Option<Original> {
    let originals = originals.0.borrow();
    let candidates = originals.get(&key)?;
    for holder in object.chain() {
        if let Some(&original) = candidates.iter().find(|original| original.holder == holder) {
            return Some(original);
        }
        if holder.interceptor(vm, key).is_some() || holder.find_own(vm, key).is_some() {
            break;
        }
    }
    None
}
