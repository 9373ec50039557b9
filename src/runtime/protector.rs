//! Assumptions about prototypes and built-ins that fast paths rest on.
//!
//! A prototype is *watched*: any change to its properties or its own prototype invalidates the [`Validity`] cells
//! that were registered with it. Overwriting a value is no such change, except for a built-in's own properties, which
//! then lose their `PRISTINE` mark.

use std::cell::Cell;

use super::prelude::*;
use super::realm::RealmSlot;
use super::shape::{Shape, ShapeFlags};

pub struct Validity {
    valid: Cell<bool>,
    /// What the protector that made the cell found.
    verdict: bool,
    /// For a chain of prototypes: it has been found to have no enumerable key.
    pub lists_nothing: Cell<bool>,
    /// For a chain of prototypes: [`Vm::passes_assignments`] has been found to hold.
    passes_assignments: Cell<bool>,
}
trace_fields!(Validity {});

impl Validity {
    #[inline(always)]
    pub fn is_valid(&self) -> bool {
        self.valid.get()
    }

    fn new(vm: &Vm, verdict: bool) -> Gc<Validity> {
        let (lists_nothing, passes_assignments) = Default::default();
        vm.heap.alloc(Validity { valid: Cell::new(true), verdict, lists_nothing, passes_assignments })
    }
}

/// What only a prototype needs.
#[derive(Default)]
pub struct Watch {
    /// Covers this object and all its prototypes.
    chain: Field<Option<Gc<Validity>>>,
    dependants: Field<Option<List<Gc<Validity>>>>,
    pub(super) instance_root: Field<Option<Gc<Shape>>>,
    pub(super) recent_root: Field<Option<Gc<Shape>>>,
}
trace_fields!(Watch { chain, dependants, instance_root, recent_root });

/// Dependants are held strongly, so when there are this many they are all dropped, and the live ones come back.
const MAX_DEPENDANTS: usize = 1 << 15;
/// A longer chain is not cached, so that making a long one takes linear time.
const MAX_CHAIN: usize = 64;

impl Gc<Watch> {
    #[inline]
    pub(super) fn invalidate(self) {
        if let Some(dependants) = self.dependants.get() {
            dependants.iter().for_each(|cell| cell.valid.set(false));
            self.dependants.set(self, None);
        }
    }

    fn register(self, vm: &Vm, cell: Gc<Validity>) {
        if self.dependants.get().is_some_and(|dependants| dependants.len() >= MAX_DEPENDANTS) {
            self.invalidate();
        }
        let dependants = self.dependants.get().unwrap_or_else(|| List::new(vm));
        self.dependants.set(self, Some(dependants));
        dependants.push(vm, cell);
    }
}

impl Object {
    /// Makes the object a watched one, as every prototype is.
    #[inline]
    pub fn watch(self, vm: &Vm) -> Gc<Watch> {
        self.shape().watch.get().unwrap_or_else(|| {
            let shape = self.make_unique(vm);
            let watch = vm.heap.alloc(Watch::default());
            shape.watch.set(shape, Some(watch));
            watch
        })
    }

    #[inline(always)]
    pub fn is_watched(self) -> bool {
        self.shape().watch.get().is_some()
    }

    /// The root shape of this prototype's instances, once their size is settled.
    #[inline(always)]
    pub fn settled_instance_shape(self) -> Option<Gc<Shape>> {
        self.shape().watch.get()?.instance_root.get().filter(|root| !root.is_learning())
    }

    /// The object, then its prototypes, as their shapes have them: a proxy's handler is not asked.
    pub fn chain(self) -> impl Iterator<Item = Object> {
        std::iter::successors(Some(self), |object| object.shape().prototype)
    }
}

impl Vm {
    /// A cell that stays valid until `prototype` or any of its prototypes changes.
    pub fn chain_validity(&self, prototype: Option<Object>) -> Option<Gc<Validity>> {
        let Some(prototype) = prototype else { return Some(Validity::new(self, true)) };
        let watch = prototype.watch(self);
        watch.chain.get().filter(|cell| cell.is_valid()).or_else(|| {
            if prototype.chain().nth(MAX_CHAIN).is_some() {
                return None;
            }
            let cell = Validity::new(self, true);
            prototype.chain().for_each(|object| object.watch(self).register(self, cell));
            watch.chain.set(watch, Some(cell));
            Some(cell)
        })
    }

    /// Whether an heir of `prototype` gets an own property from an assignment to any key but `__proto__`.
    pub fn passes_assignments(&self, prototype: Option<Object>) -> bool {
        let Some(prototype) = prototype else { return true };
        let Some(chain) = self.chain_validity(Some(prototype)) else { return false };
        if !chain.passes_assignments.get() {
            let passes =
                |(key, attributes): (Key, Attributes)| attributes.is_writable() || key == "__proto__".key(self);
            let is_harmless = |holder: Object| holder.is_record(self) && holder.shape().entries().all(passes);
            chain.passes_assignments.set(prototype.chain().all(is_harmless));
        }
        chain.passes_assignments.get()
    }

    /// Whether all of a protector's conditions hold in the current realm. Ask again after anything that may run
    /// script. It is never so without specialisation, which thus turns off every fast path that asks.
    #[inline]
    pub fn holds(&self, protector: &'static Protector) -> bool {
        self.guard(protector).is_some()
    }

    /// If the protector holds, a cell that stays valid for as long as it does.
    #[inline]
    pub fn guard(&self, protector: &'static Protector) -> Option<Gc<Validity>> {
        let known = self.realm().slot::<Validity>(&protector.slot).filter(|cell| cell.is_valid());
        Some(known.unwrap_or_else(|| self.evaluate(protector))).filter(|cell| cell.verdict)
    }

    #[cold]
    fn evaluate(&self, protector: &'static Protector) -> Gc<Validity> {
        let verdict = self.specialises() && protector.conditions.iter().all(|condition| condition.holds(self));
        let cell = Validity::new(self, verdict);
        for condition in protector.conditions {
            self.intrinsic(condition.subject()).watch(self).register(self, cell);
        }
        self.realm().set_slot(&protector.slot, cell);
        cell
    }
}

/// A set of conditions on a realm's built-ins, declared as a `static`.
pub struct Protector {
    slot: RealmSlot,
    conditions: &'static [Condition],
}

impl Protector {
    pub const fn new(conditions: &'static [Condition]) -> Protector {
        Protector { slot: RealmSlot::new(), conditions }
    }
}

pub enum Condition {
    /// The property is as the built-in's table made it.
    Pristine(&'static Builtin, &'static str),
    /// The built-in has no such own property, and has its original prototype.
    Absent(&'static Builtin, &'static str),
    /// The built-in has no own elements, and has its original prototype.
    NoElements(&'static Builtin),
}

impl Condition {
    fn subject(&self) -> &'static Builtin {
        let (Condition::Pristine(builtin, _) | Condition::Absent(builtin, _) | Condition::NoElements(builtin)) = self;
        builtin
    }

    fn holds(&self, vm: &Vm) -> bool {
        let object = vm.intrinsic(self.subject());
        let shape = object.shape();
        let in_place = shape.prototype == self.subject().parent().map(|parent| vm.intrinsic(parent));
        match *self {
            Condition::Pristine(_, name) => {
                shape.find(name.key(vm)).is_some_and(|found| found.1.contains(Attributes::PRISTINE))
            }
            Condition::Absent(_, name) => in_place && shape.find(name.key(vm)).is_none(),
            Condition::NoElements(_) => {
                in_place && !object.has_elements() && !shape.flags().contains(ShapeFlags::SPARSE)
            }
        }
    }
}
