//! The cache of a site that assigns to a property, or defines one.

use std::cell::Cell;

use super::annotation::telling_shape;
use super::{Entry, GetCache, Location, MAX_FILLS, ShapeGuard};
use crate::bytecode::annotations::{Accepted, Sorts};
use crate::heap::{CellPtr, Stored};
use crate::runtime::object::{Accessor, Found, Slot};
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::runtime::shape::{Reliance, Shape};
use crate::vm::exec::dispatch::states::SetProperty as State;
use crate::vm::link::site::Site;

#[derive(Default)]
#[repr(C)]
pub struct SetCache {
    /// Where the value goes, or where the setter is. For an addition by assignment, its link says that no prototype has
    /// gained a setter or a read-only property.
    slot: GetCache,
    /// The shape that an addition leads to. It is empty in an entry that replaces.
    next: ShapeGuard,
}

impl Entry for SetCache {
    #[inline(always)]
    fn guard(&self) -> &ShapeGuard {
        self.slot.guard()
    }

    #[inline(always)]
    fn link(&self) -> &Cell<Option<CellPtr>> {
        self.slot.link()
    }

    fn copy_from(&self, other: &SetCache) {
        self.slot.copy_from(&other.slot);
        self.next.copy_from(&other.next);
    }
}

impl Trace for SetCache {
    fn trace(&self, tracer: &mut Tracer) {
        let next_survives = self.next.survives(tracer);
        if !next_survives {
            self.next.clear();
        }
        self.trace_entry(tracer, next_survives);
    }
}

impl SetCache {
    /// An entry that overwrites an own property.
    pub fn for_replacing(object: Object, slot: Slot) -> Option<SetCache> {
        if slot.attributes.is_plainly_writable() { SetCache::for_overwriting(object, slot) } else { None }
    }

    /// The same, whatever the property's attributes are.
    pub fn for_overwriting(object: Object, slot: Slot) -> Option<SetCache> {
        let shape = object.shape();
        let location = Location::new(shape.place(slot.entry?));
        shape
            .admit_cache(Reliance::Layout)
            .then(|| SetCache { slot: GetCache::new(shape, location, None), next: ShapeGuard::default() })
    }

    /// An entry that repeats the addition which has just taken `object` from the shape `before`.
    pub fn for_adding(object: Object, before: Gc<Shape>, chain: Option<Gc<Validity>>) -> Option<SetCache> {
        let next = Some(object.shape()).filter(|next| next.is_successor_of(before))?;
        let location = Location::new(next.place(before.count()));
        Some(SetCache { slot: GetCache::new(before, location, chain), next: ShapeGuard::new(next) })
    }

    /// Remembers an entry, and gives the state that will use it. With `is_special`, the site's present entry is for a
    /// setter or a checked field, and so cannot be one of several plain ones.
    pub fn learn(&self, vm: &Vm, entry: &SetCache, is_special: bool) -> State {
        let has_other = !is_special && self.is_current() && self.guard().shape() != entry.guard().shape();
        let adds = entry.next.shape().is_some();
        let inside = entry.slot.location().is_inside();
        if self.guard().count_change() >= MAX_FILLS {
            State::Megamorphic
        } else if has_other || self.entries().is_some() || (adds && !inside) {
            if self.add_to_entries(vm, entry, has_other) { State::Polymorphic } else { State::Megamorphic }
        } else {
            self.copy_from(entry);
            if adds {
                State::Add
            } else if inside {
                State::Own
            } else {
                State::Outside
            }
        }
    }

    pub fn is_polymorphic(&self) -> bool {
        self.entries().is_some()
    }

    pub fn can_learn_setter(&self) -> bool {
        self.slot.can_learn_special()
    }

    /// For a site that [can](SetCache::can_learn_setter).
    pub fn learn_setter(&self, vm: &Vm, site: Site, object: Object, found: &Found) {
        self.guard().count_change();
        if let Some(entry) = GetCache::describe(vm, object, found) {
            self.slot.copy_from(&entry);
            self.next.clear();
            site.quicken(vm, State::Setter);
        }
    }

    /// The shape that a cached addition leads to, which a handler left undone because the outside storage is full.
    pub fn pending_addition(&self, object: Value) -> Option<Gc<Shape>> {
        let entry = if self.is_polymorphic() {
            self.find(object)?.1
        } else {
            self.guard().matching(object)?;
            self
        };
        entry.next.shape().filter(|_| entry.is_valid())
    }

    #[inline(always)]
    pub fn replace_inline(&self, object: Value, value: Value) -> Option<Stored> {
        let object = self.guard().matching(object)?;
        // SAFETY: the guard has matched, and `learn` chooses this state only for a location that is inside.
        let (owner, field) = unsafe { self.slot.location().inside(object) };
        Some(field.store(owner, value))
    }

    #[inline(always)]
    pub fn replace_outside(&self, object: Value, value: Value) -> Option<Stored> {
        let object = self.guard().matching(object)?;
        // SAFETY: the guard has matched, and `learn` chooses this state only for a location that is outside.
        let (owner, field) = unsafe { self.slot.location().outside(object) };
        Some(field.store(owner, value))
    }

    #[inline(always)]
    pub fn add_inline(&self, object: Value, value: Value) -> Option<Stored> {
        let object = self.guard().matching(object).filter(|_| self.is_valid())?;
        // SAFETY: the guard has matched, and `learn` chooses this state only for a new slot that fits inside.
        let (owner, field) = unsafe { self.slot.location().inside(object) };
        owner.header().replace(self.next.header());
        Some(field.store(owner, value))
    }

    /// Replaces or adds the property, whether its slot is inside the cell or outside.
    #[inline(always)]
    pub fn write(&self, object: Value, value: Value) -> Option<Stored> {
        self.write_matched(self.guard().matching(object)?, value)
    }

    #[inline(always)]
    pub fn write_polymorphic(&self, object: Value, value: Value) -> Option<Stored> {
        let (object, entry) = self.find(object)?;
        entry.write_matched(object, value)
    }

    #[inline(always)]
    fn write_matched(&self, object: Object, value: Value) -> Option<Stored> {
        let location = self.slot.location();
        if self.next.header() != 0 {
            if !self.is_valid() || !(location.is_inside() || (-location.0 / 8) as usize <= object.outside()?.len()) {
                return None;
            }
            CellPtr::from(object).header().replace(self.next.header());
        }
        // SAFETY: the guard has matched, and the room for a new slot has been checked above.
        let (owner, field) = unsafe { location.field(object) };
        Some(field.store(owner, value))
    }

    /// The slot's contents, for an entry that replaces.
    #[inline(always)]
    pub fn read(&self, object: Value) -> Option<Value> {
        let object = self.guard().matching(object)?;
        // SAFETY: the guard has matched, and an entry that replaces has the location of an own slot.
        Some(unsafe { self.slot.location().field(object) }.1.get())
    }

    #[inline(always)]
    pub fn accessor(&self, object: Value) -> Option<Gc<Accessor>> {
        self.slot.accessor(object)
    }
}

/// A site in the state `Annotated` assigns to fields of one type. It has a list of entries, as a polymorphic site has.
/// That leaves its own words free: `location` has the type's address above its sorts, and `next` has the shape of the
/// last instance that passed.
impl SetCache {
    /// Remembers an assignment of `value`, which has passed the check for `accepted`.
    pub fn learn_annotated(&self, vm: &Vm, site: Site, entry: &SetCache, accepted: &Accepted, value: Value) {
        let replaces_inside = entry.next.shape().is_none() && entry.slot.location().is_inside();
        if replaces_inside && value.is_number() && accepted.sorts.contains(Sorts::NUMBER) && site.is_generic(vm) {
            self.copy_from(entry);
            return site.quicken(vm, State::Number);
        }
        let address = if accepted.sorts.contains(Sorts::PARTICULAR) { std::ptr::from_ref(accepted).addr() } else { 0 };
        let identity = (address << u16::BITS | usize::from(accepted.sorts.bits())) as isize;
        let is_known = site.is_in(vm, State::Annotated) && self.slot.location.get() == identity;
        if !is_known && self.guard().count_change() >= 2 * MAX_FILLS {
            return;
        }
        if !is_known {
            self.start_entries(vm, false);
            self.slot.location.set(identity);
        }
        self.add_to_entries(vm, entry, false);
        if let Some(shape) = telling_shape(value) {
            self.next.set(shape);
        }
        site.quicken(vm, State::Annotated);
    }

    #[inline(always)]
    pub fn write_annotated(&self, object: Value, value: Value) -> Option<Stored> {
        let sorts = Sorts::from_bits_retain(self.slot.location.get() as u16);
        let passes = value.is_among(sorts) || self.next.matching(value).is_some();
        if passes { self.write_polymorphic(object, value) } else { None }
    }
}
