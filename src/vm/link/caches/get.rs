//! The cache of a site that reads a property.

use std::cell::Cell;

use super::{Entry, Location, MAX_FILLS, POLYMORPHISM, ShapeGuard};
use crate::heap::CellPtr;
use crate::runtime::object::{Accessor, Found, Slot};
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::runtime::shape::{Reliance, Shape};
use crate::vm::exec::dispatch::states::GetProperty as State;
use crate::vm::link::site::Site;

#[derive(Default)]
#[repr(C)]
pub struct GetCache {
    guard: ShapeGuard,
    /// In an entry without a link, this is the `Location` of an own property. In one with a link, it is the address of
    /// a prototype's slot, which moves only when the link is invalidated.
    pub(super) location: Cell<isize>,
    link: Cell<Option<CellPtr>>,
}

/// The slot of a property that a whole chain lacks.
static MISSING: Value = Value::UNDEFINED;

impl Entry for GetCache {
    #[inline(always)]
    fn guard(&self) -> &ShapeGuard {
        &self.guard
    }

    #[inline(always)]
    fn link(&self) -> &Cell<Option<CellPtr>> {
        &self.link
    }

    fn copy_from(&self, other: &GetCache) {
        self.guard.copy_from(&other.guard);
        self.location.set(other.location.get());
        self.link.set(other.link.get());
    }
}

impl Trace for GetCache {
    fn trace(&self, tracer: &mut Tracer) {
        self.trace_entry(tracer, true);
    }
}

impl GetCache {
    pub(super) fn new(shape: Gc<Shape>, location: Location, link: Option<Gc<Validity>>) -> GetCache {
        let location = Cell::new(location.0);
        let link = Cell::new(link.map(CellPtr::from));
        GetCache { guard: ShapeGuard::new(shape), location, link }
    }

    #[inline(always)]
    pub(super) fn location(&self) -> Location {
        Location(self.location.get())
    }

    /// An entry that reads the slot that a lookup from `object` found, unless no cache may hold it.
    pub fn describe(vm: &Vm, object: Object, found: &Found) -> Option<GetCache> {
        let shape = object.shape();
        let (location, link) = match *found {
            Found::Exotic(..) => return None,
            Found::Stored(_, slot) if slot.attributes.contains(Attributes::INDIRECT) => return None,
            Found::Stored(holder, slot) if holder == object => (Location::new(shape.place(slot.entry?)).0, None),
            Found::Stored(_, slot) => {
                (std::ptr::from_ref(slot.field) as isize, Some(vm.chain_validity(shape.prototype)?))
            }
            Found::Nowhere => (&raw const MISSING as isize, Some(vm.chain_validity(shape.prototype)?)),
        };
        let entry = GetCache::new(shape, Location(location), link);
        shape.admit_cache(if link.is_some() { Reliance::Absence } else { Reliance::Layout }).then_some(entry)
    }

    /// An entry for the own `prototype` of a closure or a native, which is in its outside storage.
    pub fn for_prototype_of(vm: &Vm, function: Value) -> Option<GetCache> {
        let function = function.as_object().filter(|function| function.own_realm().is_some())?;
        let slot = function.find_own(vm, keys::PROTOTYPE).filter(|slot| slot.attributes.is_plain())?;
        GetCache::describe(vm, function, &Found::Stored(function, slot))
    }

    /// Has the site remember a data property. A second shape makes the site polymorphic, and too many megamorphic.
    pub fn learn(&self, vm: &Vm, site: Site, entry: &GetCache) {
        let has_data = [State::Own, State::Outside, State::Inherited].into_iter().any(|state| site.is_in(vm, state));
        let has_other = has_data && self.is_current() && self.guard.shape() != entry.guard.shape();
        let state = if self.guard.count_change() >= MAX_FILLS {
            State::Megamorphic
        } else if has_other || self.entries().is_some() {
            if self.add_to_entries(vm, entry, true) { State::Polymorphic } else { State::Megamorphic }
        } else {
            self.copy_from(entry);
            match entry.link.get() {
                Some(_) => State::Inherited,
                None if entry.location().is_inside() => State::Own,
                None => State::Outside,
            }
        };
        site.quicken(vm, state);
    }

    /// Moves the site to a state that has no polymorphic form, unless it has seen several shapes or keeps changing.
    pub fn learn_special(&self, vm: &Vm, site: Site, state: State, entry: &GetCache) {
        if self.can_learn_special() {
            self.guard.count_change();
            self.copy_from(entry);
            site.quicken(vm, state);
        }
    }

    pub fn can_learn_special(&self) -> bool {
        self.guard.changes() < MAX_FILLS && self.entries().is_none()
    }

    /// Has the site remember a getter. After a few shapes, it turns to the shared cache.
    pub fn learn_getter(&self, vm: &Vm, site: Site, entry: &GetCache) {
        if usize::from(self.guard.changes()) > POLYMORPHISM && site.is_in(vm, State::Getter) {
            site.quicken(vm, State::AnyGetter);
        } else {
            self.learn_special(vm, site, State::Getter, entry);
        }
    }

    /// An entry for a property of `object` that reads `field`, which is part of `owner`. The field must hold the hole
    /// whenever it does not hold the property's value.
    pub fn for_binding(object: Object, owner: CellPtr, field: &Field<Value>) -> Option<GetCache> {
        let shape = Some(object.shape()).filter(|shape| shape.is_unique() && shape.admit_cache(Reliance::Layout))?;
        let location = Cell::new(std::ptr::from_ref(field) as isize);
        Some(GetCache { guard: ShapeGuard::new(shape), location, link: Cell::new(Some(owner)) })
    }

    /// # Safety
    /// The entry must be empty, or come from [`GetCache::for_binding`].
    #[inline(always)]
    pub unsafe fn read_binding(&self, object: Value) -> Option<Value> {
        self.matching(object)?;
        // SAFETY: the location is that of a field of the link, and the entry is emptied when that dies.
        unsafe { (self.location.get() as *const Value).read() }.present()
    }

    /// Whether `object` has the property, as its own or by inheritance, if the entry can tell.
    #[inline(always)]
    pub fn has(&self, object: Value) -> Option<bool> {
        self.matching(object)?;
        self.is_valid().then_some(self.location.get() != &raw const MISSING as isize)
    }

    /// An entry for what strings inherit: `slot`, which is `String.prototype`'s or one of its prototypes'.
    pub fn for_strings(vm: &Vm, prototype: Object, slot: Slot) -> Option<GetCache> {
        let link = Cell::new(Some(vm.chain_validity(Some(prototype))?.into()));
        Some(GetCache {
            guard: ShapeGuard::default(),
            location: Cell::new(std::ptr::from_ref(slot.field) as isize),
            link,
        })
    }

    #[inline(always)]
    pub fn matching(&self, object: Value) -> Option<Object> {
        self.guard.matching(object)
    }

    /// Reads an own property from inside the object's cell.
    ///
    /// # Safety
    /// The entry must be empty, or have been filled for such a property.
    #[inline(always)]
    pub unsafe fn read_inside(&self, object: Value) -> Option<Value> {
        let object = self.matching(object)?;
        // SAFETY: the object has the shape that the location came from.
        Some(unsafe { self.location().inside(object) }.1.get())
    }

    /// Reads an own property from the object's outside storage.
    ///
    /// # Safety
    /// The entry must be empty, or have been filled for such a property.
    #[inline(always)]
    pub unsafe fn read_outside(&self, object: Value) -> Option<Value> {
        let object = self.matching(object)?;
        // SAFETY: the object has the shape that the location came from.
        Some(unsafe { self.location().outside(object) }.1.get())
    }

    /// The value in the prototype's slot, if the link is still valid. The entry must have been filled with a link, and
    /// its guard must have matched.
    #[inline(always)]
    pub fn inherited(&self) -> Option<Value> {
        // SAFETY: the entry has a link, and the slot stays where it was for as long as the link is valid.
        unsafe {
            std::hint::assert_unchecked(self.link.get().is_some());
            self.is_valid().then(|| (self.location.get() as *const Value).read())
        }
    }

    /// [`GetCache::inherited`] for an entry with no guard, which a collection may have emptied.
    #[inline(always)]
    pub fn inherited_by_strings(&self) -> Option<Value> {
        self.link.get()?;
        self.inherited()
    }

    #[inline(always)]
    fn read_matched(&self, object: Object) -> Option<Value> {
        match self.link.get() {
            // SAFETY: the guard has matched, and an entry without a link has the location of an own slot.
            None => Some(unsafe { self.location().field(object) }.1.get()),
            Some(_) => self.inherited(),
        }
    }

    /// The slot's contents, wherever it is.
    #[inline(always)]
    pub fn read(&self, object: Value) -> Option<Value> {
        self.read_matched(self.matching(object)?)
    }

    #[inline(always)]
    pub fn read_polymorphic(&self, object: Value) -> Option<Value> {
        let (object, entry) = self.find(object)?;
        entry.read_matched(object)
    }

    /// The getter and setter, from an entry that was filled for an accessor property.
    #[inline(always)]
    pub fn accessor(&self, object: Value) -> Option<Gc<Accessor>> {
        // SAFETY: the slot is an accessor's for as long as the shape and the link hold.
        self.read(object).map(|slot| unsafe { Accessor::in_slot(slot) })
    }

    /// A typed array's length, from an entry that was filled for the built-in `length` getter.
    #[inline(always)]
    pub fn typed_length(&self, object: Value) -> Option<Value> {
        let object = self.matching(object)?;
        self.inherited()?;
        i32::try_from(object.view()?.length.get()).ok().map(Value::int)
    }
}
