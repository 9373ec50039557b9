//! Inline caches for properties.
//!
//! An entry names a shape, by the header that objects of that shape have, and says where the property is for them.
//! What it assumes about prototypes is covered by a validity cell. All zeros is an empty cache.
//!
//! A cache means something only together with the state of its site, and the two are written together. A method that
//! serves one state trusts that the site is in it, so only that state's template may call it.

mod annotation;
pub mod call;
mod get;
mod set;
mod shared;
mod special;

use std::cell::Cell;

pub use self::annotation::CheckCache;
pub use self::get::GetCache;
pub use self::set::SetCache;
pub use self::shared::{SharedCache, get_and_share, has_and_share, set_and_describe, set_and_share};
pub use self::special::{InstanceOfCache, PrivateCache};

use crate::heap::CellPtr;
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::runtime::shape::{Place, Shape};

/// How many shapes a site tells apart before it turns to the shared cache.
const POLYMORPHISM: usize = 6;
/// How often a site may be filled before it turns to the shared cache.
const MAX_FILLS: u8 = 32;

/// The header of the objects of one shape. The collector's byte does not count, and is free to hold a counter.
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct ShapeGuard(Cell<u64>);

impl ShapeGuard {
    pub fn new(shape: Gc<Shape>) -> ShapeGuard {
        ShapeGuard(Cell::new(shape.header_word()))
    }

    /// The object, if `value` is one of this shape. No cell's header is zero, so an empty guard matches nothing.
    #[inline(always)]
    pub fn matching(&self, value: Value) -> Option<Object> {
        self.matching_cell(value.as_cell()?)
    }

    #[inline(always)]
    fn matching_cell(&self, cell: CellPtr) -> Option<Object> {
        // SAFETY: the cell has an object's header.
        (cell.header().bits() ^ self.0.get() < 256).then(|| unsafe { Object::from_cell(cell) })
    }

    /// The header for a new object, from a guard whose counter is not used.
    #[inline(always)]
    pub fn header(&self) -> u64 {
        self.0.get()
    }

    /// The guard's shape, unless the guard is empty.
    pub fn shape(&self) -> Option<Gc<Shape>> {
        let address = self.0.get() >> 16;
        // SAFETY: a guard is cleared when its shape dies.
        (address != 0).then(|| unsafe { Gc::from_cell(CellPtr::new(address as *const u8)) })
    }

    pub fn set(&self, shape: Gc<Shape>) {
        self.copy_from(&ShapeGuard::new(shape));
    }

    /// Takes the other guard's shape, and keeps this guard's counter.
    fn copy_from(&self, other: &ShapeGuard) {
        self.0.set(other.0.get() & !0xff | self.0.get() & 0xff);
    }

    /// Empties the guard, and resets its counter.
    pub fn clear(&self) {
        self.0.set(0);
    }

    /// Counts one more change of the site, and gives how many there were before.
    pub fn count_change(&self) -> u8 {
        let before = self.changes();
        self.0.set(self.0.get() + u64::from(before < u8::MAX));
        before
    }

    pub fn changes(&self) -> u8 {
        self.0.get() as u8
    }

    fn reset_count(&self) {
        self.0.set(self.0.get() & !0xff);
    }

    /// Traces the shape as a cache does, and tells whether it is still there.
    pub fn survives(&self, tracer: &mut Tracer) -> bool {
        tracer.visit_cached(self.shape())
    }
}

/// A place in an object, as one word: a byte offset into its cell, or minus a byte offset into its outside storage.
#[derive(Clone, Copy)]
struct Location(isize);

impl Location {
    fn new(place: Place) -> Location {
        Location(match place {
            Place::Inside(offset) => offset as isize,
            Place::Outside(index) => -8 * (index as isize + 1),
        })
    }

    #[inline(always)]
    fn is_inside(self) -> bool {
        self.0 >= 0
    }

    /// The field at a location that is inside, and the cell that it is part of.
    ///
    /// # Safety
    /// The location must be inside, and be that of a slot of `object`. The field must be used before any script runs.
    #[inline(always)]
    unsafe fn inside<'a>(self, object: Object) -> (CellPtr, &'a Field<Value>) {
        // SAFETY: the caller says that the cell has a slot there.
        (object.into(), unsafe { &*CellPtr::from(object).cast::<u8>().offset(self.0).cast() })
    }

    /// The field at a location that is outside, and the cell that it is part of.
    ///
    /// # Safety
    /// The location must be outside, and be that of a slot of `object`. The field must be used before any script runs.
    #[inline(always)]
    unsafe fn outside<'a>(self, object: Object) -> (CellPtr, &'a Field<Value>) {
        // SAFETY: the caller says that the object has a slot there, so it has the storage.
        unsafe {
            let storage = CellPtr::from(object.outside().unwrap_unchecked());
            (storage, &*storage.cast::<u8>().offset(-self.0).cast())
        }
    }

    /// The field at either sort of location, and the cell that it is part of.
    ///
    /// # Safety
    /// The location must be that of a slot of `object`. The field must be used before any script runs.
    #[inline(always)]
    unsafe fn field<'a>(self, object: Object) -> (CellPtr, &'a Field<Value>) {
        // SAFETY: the test picks the right sort, and the caller promises the rest.
        unsafe { if self.is_inside() { self.inside(object) } else { self.outside(object) } }
    }
}

/// What the entries of get and set caches have in common.
pub trait Entry: Default + Trace + 'static {
    fn guard(&self) -> &ShapeGuard;
    /// The entry's validity cell, if it has one. A polymorphic site has an empty guard, and keeps its [`Entries`] here.
    fn link(&self) -> &Cell<Option<CellPtr>>;
    fn copy_from(&self, other: &Self);

    /// Whether what the entry assumes about prototypes still holds. Its link must not be a list of entries.
    #[inline(always)]
    fn is_valid(&self) -> bool {
        // SAFETY: callers have matched the guard, or have found it not empty, so the link is not a list of entries.
        self.link().get().is_none_or(|cell| unsafe { Gc::<Validity>::from_cell(cell) }.is_valid())
    }

    /// Whether the entry is filled and still valid.
    fn is_current(&self) -> bool {
        self.guard().shape().is_some() && self.is_valid()
    }

    fn entries(&self) -> Option<Gc<Entries<Self>>> {
        Gc::downcast(self.link().get()?)
    }

    /// The entry for `object`, in a site whose state says that it is polymorphic.
    #[inline(always)]
    fn find(&self, object: Value) -> Option<(Object, &Self)> {
        let cell = object.as_cell()?;
        let entries: &[Self; POLYMORPHISM] =
        // SAFETY: in that state the link is the entries, which the site holds strongly.
            unsafe { &*std::ptr::from_ref(&Gc::<Entries<Self>>::from_cell(self.link().get().unwrap_unchecked()).0) };
        entries.iter().find_map(|entry| Some((entry.guard().matching_cell(cell)?, entry)))
    }

    /// Makes the site polymorphic. With `keep_own`, its list starts with the entry that the site has now.
    fn start_entries(&self, vm: &Vm, keep_own: bool) -> Gc<Entries<Self>> {
        let entries = vm.heap.alloc(Entries::<Self>(Default::default()));
        if keep_own {
            entries.0[0].copy_from(self);
        }
        self.copy_from(&Self::default());
        self.link().set(Some(entries.into()));
        entries
    }

    /// Adds `entry` to the site's list, in place of one for the same shape or one that is out of date. Tells whether
    /// there was room.
    fn add_to_entries(&self, vm: &Vm, entry: &Self, keep_own: bool) -> bool {
        let entries = self.entries().unwrap_or_else(|| self.start_entries(vm, keep_own));
        let same = entries.0.iter().find(|old| old.guard().shape() == entry.guard().shape());
        let Some(place) = same.or_else(|| entries.0.iter().find(|old| !old.is_current())) else { return false };
        place.copy_from(entry);
        true
    }

    /// Traces a site or an entry, and empties it if what it names has died. `also_survives` tells whether what else it
    /// names, beside its shape and its link, is alive.
    fn trace_entry(&self, tracer: &mut Tracer, also_survives: bool) {
        if let Some(entries) = self.entries() {
            tracer.visit(entries);
            for entry in &entries.0 {
                entry.trace(tracer);
            }
        } else if !(self.guard().survives(tracer) & tracer.visit_cached(self.link().get()) & also_survives) {
            self.copy_from(&Self::default());
            self.guard().clear();
        }
    }
}

/// The entries of a polymorphic site. The site traces them, so this cell does not.
pub struct Entries<E>([E; POLYMORPHISM]);

impl<E> Trace for Entries<E> {
    fn trace(&self, _: &mut Tracer) {}
}
