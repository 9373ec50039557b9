//! A realm: a global object, the global lexical bindings, and whichever built-ins have been touched.

use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use super::intrinsics;
use super::object::GlobalCell;
use super::prelude::*;
use super::shape::{Geometry, Shape};
use crate::heap::{CellPtr, Word};

const SLOTS: usize = 512;

/// A place in every realm for something that a `static` describes. It gets its number when first used.
pub struct RealmSlot(AtomicU16);

impl RealmSlot {
    pub const fn new() -> RealmSlot {
        RealmSlot(AtomicU16::new(0))
    }

    #[cold]
    fn assign(&self) -> usize {
        static NEXT: std::sync::Mutex<u16> = std::sync::Mutex::new(1);
        let mut next = NEXT.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if self.0.load(Relaxed) == 0 {
            assert!(usize::from(*next) < SLOTS, "the engine declares more statics than a realm has slots");
            self.0.store(*next, Relaxed);
            *next += 1;
        }
        self.0.load(Relaxed).into()
    }
}

pub struct Realm {
    global: Field<Option<Object>>,
    /// The top-level `let`, `const` and `class` bindings of scripts, as the properties of a hidden object.
    pub lexicals: Object,
    /// Slot zero stays empty, for a `RealmSlot` that has no number yet.
    slots: [Field<Option<CellPtr>>; SLOTS],
}

impl Trace for Realm {
    fn trace(&self, tracer: &mut Tracer) {
        self.global.trace(tracer);
        tracer.visit(self.lexicals);
        self.slots.iter().for_each(|slot| slot.trace(tracer));
    }
}

impl Realm {
    pub fn new(vm: &Vm) -> Gc<Realm> {
        let lexicals = vm.new_object_with_prototype(None);
        lexicals.make_unique(vm);
        let realm =
            vm.heap.alloc(Realm { global: Field::new(None), lexicals, slots: [const { Field::new(None) }; SLOTS] });
        let prototype = realm.intrinsic(vm, &intrinsics::OBJECT_PROTOTYPE);
        let global = Object::allocate(vm, Shape::root(vm, Some(prototype), Geometry::ordinary(0)));
        global.reserve_unique(vm, intrinsics::GLOBALS.len() + 16);
        realm.global.set(realm, Some(global));

        global.put(vm, "globalThis", global.into(), Attributes::HIDDEN);
        for (name, value) in [("undefined", Value::UNDEFINED), ("NaN", Value::NAN), ("Infinity", f64::INFINITY.into())]
        {
            global.put(vm, name, value, Attributes::NONE);
        }
        for &(name, builtin) in intrinsics::GLOBALS {
            realm.declare_lazily(vm, name, builtin);
        }
        realm
    }
}

impl Gc<Realm> {
    pub fn global(self) -> Object {
        self.global.get().unwrap_or(self.lexicals)
    }

    /// Adds a global whose value is made when it is first read.
    pub fn declare_lazily(self, vm: &Vm, name: &'static str, builtin: &'static Builtin) {
        let cell = GlobalCell::lazy(vm, self, builtin);
        self.global().put(vm, keys::named(vm, name), cell.into(), Attributes::HIDDEN | Attributes::INDIRECT);
    }

    #[inline(always)]
    pub(super) fn raw_slot(self, slot: &RealmSlot) -> Option<CellPtr> {
        self.slots[usize::from(slot.0.load(Relaxed)) % SLOTS].get()
    }

    /// What `set_slot` put in a slot that only ever holds a `T`.
    #[inline(always)]
    pub(super) fn slot<T>(self, slot: &RealmSlot) -> Option<Gc<T>> {
        // SAFETY: each kind of static has one type for its slot, and keeps the slot private.
        self.raw_slot(slot).map(|cell| unsafe { Gc::from_cell(cell) })
    }

    pub(super) fn set_slot(self, slot: &RealmSlot, value: impl Word) {
        self.slots[slot.assign()].set(self, value.cell());
    }
}

/// The shape of objects that the engine makes again and again, declared as a `static`.
pub struct Template {
    slot: RealmSlot,
    prototype: &'static Builtin,
    geometry: Geometry,
    properties: &'static [(&'static str, Attributes)],
}

impl Template {
    /// Ordinary objects with these properties.
    pub const fn record(properties: &'static [(&'static str, Attributes)]) -> Template {
        Template::new(&intrinsics::OBJECT_PROTOTYPE, Geometry::ordinary(properties.len() as u8), properties)
    }

    /// Objects with these properties, all of which `geometry` must have room for.
    pub const fn new(
        prototype: &'static Builtin,
        geometry: Geometry,
        properties: &'static [(&'static str, Attributes)],
    ) -> Template {
        assert!(properties.len() <= geometry.capacity as usize);
        Template { slot: RealmSlot::new(), prototype, geometry, properties }
    }

    /// The shape in the current realm.
    #[inline]
    pub fn shape(&'static self, vm: &Vm) -> Gc<Shape> {
        vm.realm().slot(&self.slot).unwrap_or_else(|| self.build(vm))
    }

    #[cold]
    fn build(&'static self, vm: &Vm) -> Gc<Shape> {
        let root = Shape::root(vm, Some(vm.intrinsic(self.prototype)), self.geometry);
        let add = |shape: Gc<Shape>, &(name, attributes): &(&'static str, _)| {
            shape.with_property(vm, name.key(vm), attributes)
        };
        let shape = self.properties.iter().fold(root, add);
        vm.realm().set_slot(&self.slot, shape);
        shape
    }

    /// An ordinary object with a value for each of the template's properties.
    #[inline]
    pub fn create(&'static self, vm: &Vm, values: &[Value]) -> Object {
        Object::with_values(vm, self.shape(vm), values)
    }
}

/// State that a built-in keeps for each realm, declared as a `static` and made on first use.
pub struct RealmLocal<T> {
    slot: RealmSlot,
    marker: std::marker::PhantomData<fn() -> T>,
}

impl<T: Trace + Default + 'static> RealmLocal<T> {
    pub const fn new() -> RealmLocal<T> {
        RealmLocal { slot: RealmSlot::new(), marker: std::marker::PhantomData }
    }

    /// The state of the current realm.
    #[inline(always)]
    pub fn get(&'static self, vm: &Vm) -> Gc<T> {
        self.of(vm, vm.realm())
    }

    /// The state of the current realm, if it has been made.
    #[inline(always)]
    pub fn existing(&'static self, vm: &Vm) -> Option<Gc<T>> {
        vm.realm().slot(&self.slot)
    }

    #[inline(always)]
    pub fn of(&'static self, vm: &Vm, realm: Gc<Realm>) -> Gc<T> {
        realm.slot(&self.slot).unwrap_or_else(|| self.create(vm, realm))
    }

    #[cold]
    #[inline(never)]
    fn create(&'static self, vm: &Vm, realm: Gc<Realm>) -> Gc<T> {
        let state = vm.heap.alloc(T::default());
        realm.set_slot(&self.slot, state);
        state
    }
}
