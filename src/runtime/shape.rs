//! Shapes: what an object's properties are and where they lie, its prototype, and its flags.
//!
//! A *shared* shape never changes, and objects reach it from a root by transitions. A *unique* shape belongs to one
//! object, a dictionary or a prototype, and changes in place until a cache has seen it. So a cache is valid for as
//! long as an object has the shape that it names.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::prelude::*;
use super::property_table::PropertyTable;
use super::protector::Watch;
use crate::heap::{CellPtr, Header};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ShapeFlags: u8 {
        const UNIQUE = 1;
        const NOT_EXTENSIBLE = 2;
        /// The dense elements are not configurable.
        const SEALED = 4;
        /// The dense elements are not writable.
        const FROZEN = 8;
        const FIXED_LENGTH = 16;
        /// Some array indices are in the property table.
        const SPARSE = 32;
        /// A function that has not been given its `length`, `name` and `prototype` yet.
        const UNSETTLED = 64;
    }
}

/// What the cell of an object looks like.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Geometry {
    pub kind: Kind,
    /// Where the slots inside the cell start, in words.
    pub first_slot: u8,
    /// How many of them there is room for.
    pub capacity: u8,
}

impl Geometry {
    /// An ordinary object with room for at least `slots` properties, and all that its size class has beyond that.
    pub const fn ordinary(slots: u8) -> Geometry {
        Geometry { kind: Kind::Ordinary, first_slot: 2, capacity: slots.next_multiple_of(2) }
    }

    #[inline(always)]
    pub const fn size(self) -> usize {
        8 * (self.first_slot as usize + self.capacity as usize)
    }
}

/// What the caches that name a unique shape rely on.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reliance {
    Nothing,
    /// That its properties stay where and as they are.
    Layout,
    /// That, and that it gains none.
    Absence,
}

pub struct Shape {
    pub prototype: Option<Object>,
    pub(super) table: Field<Option<PropertyTable>>,
    /// How many of the table's entries belong to this shape.
    pub(super) count: Cell<u32>,
    /// The properties below this number are inside the cell, and the rest outside.
    pub(super) inside: u8,
    /// In a root, the capacity can shrink as instances show what they need. Elsewhere the root's capacity counts.
    pub(super) geometry: Cell<Geometry>,
    pub(super) flags: Cell<ShapeFlags>,
    /// In a root: the most properties that any descendant has, and how many more instances to wait for.
    longest: Cell<u8>,
    learning: Cell<u8>,
    pub(super) reliance: Cell<Reliance>,
    /// How often, lately, this object has left caches behind. It keeps them off a dictionary that keeps changing.
    churn: Cell<u8>,
    /// The shape before the last transition. It keeps the chain alive, as transitions are weak.
    pub(super) parent: Option<Gc<Shape>>,
    root: Option<Gc<Shape>>,
    listing: Field<Option<List<Key>>>,
    pub(super) watch: Field<Option<Gc<Watch>>>,
}
trace_fields!(Shape { prototype, table, parent, root, listing, watch });

/// One step from a shape, or from a prototype, to a shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Root(Geometry, ShapeFlags),
    Add(Key, Attributes),
    Flag(ShapeFlags),
}

/// Every transition in the engine. A full collection drops those that lead to dead shapes.
#[derive(Default)]
pub struct Transitions {
    table: RefCell<FxHashMap<(usize, Step), Gc<Shape>>>,
    /// Shared shapes made since the last collection. They survive a minor one, so giving one to an object needs no
    /// barrier.
    young: RefCell<Vec<Gc<Shape>>>,
}

impl Transitions {
    #[inline]
    fn follow(&self, from: usize, step: Step) -> Option<Gc<Shape>> {
        self.table.borrow().get(&(from, step)).copied()
    }

    fn add(&self, vm: &Vm, from: usize, step: Step, shape: Shape) -> Gc<Shape> {
        let shape = vm.heap.alloc(shape);
        self.table.borrow_mut().insert((from, step), shape);
        self.young.borrow_mut().push(shape);
        shape
    }

    /// The memory that the table takes outside the heap, roughly.
    pub fn bytes(&self) -> usize {
        self.table.borrow().capacity() * size_of::<((usize, Step), Gc<Shape>)>()
    }

    pub fn trace_young(&self, tracer: &mut Tracer) {
        for shape in self.young.borrow_mut().drain(..) {
            tracer.visit(Some(shape).filter(|_| !tracer.is_full()));
        }
    }

    pub fn clear_dead(&self, tracer: &Tracer) {
        if tracer.is_full() {
            let mut table = self.table.borrow_mut();
            table.retain(|_, shape| tracer.is_live(*shape));
            let room = table.len() * 2;
            table.shrink_to(room);
        }
    }
}

/// How many instances of a constructor get a generous cell before its size is settled.
const LEARNING_INSTANCES: u8 = 8;

impl Shape {
    fn empty(prototype: Option<Object>, geometry: Geometry, flags: ShapeFlags) -> Shape {
        Shape {
            prototype,
            table: Field::new(None),
            count: Cell::new(0),
            inside: 0,
            geometry: Cell::new(geometry),
            flags: Cell::new(flags),
            longest: Cell::new(0),
            learning: Cell::new(0),
            reliance: Cell::new(Reliance::Nothing),
            churn: Cell::new(0),
            parent: None,
            root: None,
            listing: Field::new(None),
            watch: Field::new(None),
        }
    }

    /// The shape with no properties, for objects of this geometry and prototype.
    #[inline]
    pub fn root(vm: &Vm, prototype: Option<Object>, geometry: Geometry) -> Gc<Shape> {
        let watch = prototype.map(|prototype| prototype.watch(vm));
        if let Some(recent) =
            watch.and_then(|watch| watch.recent_root.get()).filter(|root| root.geometry.get() == geometry)
        {
            return recent;
        }
        let root = Shape::flagged_root(vm, prototype, geometry, ShapeFlags::empty());
        if let Some(watch) = watch {
            watch.recent_root.set(watch, Some(root));
        }
        root
    }

    pub fn flagged_root(vm: &Vm, prototype: Option<Object>, geometry: Geometry, flags: ShapeFlags) -> Gc<Shape> {
        let from = prototype.map_or(0, |prototype| {
            prototype.watch(vm);
            CellPtr::from(prototype).address()
        });
        let step = Step::Root(geometry, flags);
        let transitions = &vm.tables.transitions;
        transitions
            .follow(from, step)
            .unwrap_or_else(|| transitions.add(vm, from, step, Shape::empty(prototype, geometry, flags)))
    }

    /// The root for one more ordinary instance of `prototype`. The first few get room for `generous` properties;
    /// then the root shrinks to what they used, and they keep their shapes.
    pub fn for_instance(vm: &Vm, prototype: Object, generous: u8) -> Gc<Shape> {
        let watch = prototype.watch(vm);
        // A root that only `Object.create` has used, to make a subclass's prototype, gives way to a roomier one.
        let suits =
            |root: &Gc<Shape>| !root.is_learning() || root.longest.get() > 0 || root.geometry().capacity >= generous;
        let root = watch.instance_root.get().filter(suits).unwrap_or_else(|| {
            let root = Shape::empty(Some(prototype), Geometry::ordinary(generous), ShapeFlags::empty());
            root.learning.set(LEARNING_INSTANCES);
            let root = vm.heap.alloc(root);
            vm.tables.transitions.young.borrow_mut().push(root);
            watch.instance_root.set(watch, Some(root));
            root
        });
        if root.is_learning() && root.learning.replace(root.learning.get() - 1) == 1 {
            root.geometry.set(Geometry::ordinary(root.longest.get().clamp(2, root.geometry.get().capacity)));
        }
        root
    }

    #[inline(always)]
    pub fn is_learning(&self) -> bool {
        self.learning.get() != 0
    }

    #[inline(always)]
    pub fn flags(&self) -> ShapeFlags {
        self.flags.get()
    }

    #[inline(always)]
    pub fn is_unique(&self) -> bool {
        self.flags().contains(ShapeFlags::UNIQUE)
    }

    #[inline(always)]
    pub fn count(&self) -> u32 {
        self.count.get()
    }

    #[inline(always)]
    pub fn geometry(&self) -> Geometry {
        self.root.as_deref().unwrap_or(self).geometry.get()
    }

    /// Whether this is the shared shape that `before` leads to by adding one property.
    pub fn is_successor_of(&self, before: Gc<Shape>) -> bool {
        self.parent == Some(before) && self.count() == before.count() + 1
    }

    /// Whether the first slot is the plain data property `key`.
    #[inline(always)]
    pub fn starts_with_plain(&self, key: Key) -> bool {
        self.count() > 0 && self.table.get().is_some_and(|table| table.starts_with_plain(key))
    }

    /// The slot and attributes of a property.
    #[inline]
    pub fn find(&self, key: Key) -> Option<(u32, Attributes)> {
        let table = self.table.get()?;
        table.find(key, self.count()).map(|slot| (slot, table.attributes(slot)))
    }

    /// Each property's slot, key and attributes, oldest first. The shape must not change meanwhile.
    pub fn properties(&self) -> impl DoubleEndedIterator<Item = (u32, Key, Attributes)> + use<> {
        let table = self.table.get();
        (0..self.count()).filter_map(move |slot| Some((slot, table?.key(slot)?, table?.attributes(slot))))
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Key, Attributes)> + use<> {
        self.properties().map(|(_, key, attributes)| (key, attributes))
    }

    /// Where a slot is: a byte offset into the cell, or an index into the outside storage.
    #[inline(always)]
    pub fn place(&self, slot: u32) -> Place {
        match slot.checked_sub(self.inside.into()) {
            None => Place::Inside(8 * (u32::from(self.geometry.get().first_slot) + slot)),
            // The first value of the outside storage is for elements.
            Some(outside) => Place::Outside(outside + 1),
        }
    }

    /// How much of the outside storage the slots reach, or zero if they are all inside.
    pub fn outside_length(&self) -> usize {
        match self.count().checked_sub(1).map(|last| self.place(last)) {
            Some(Place::Outside(index)) => index as usize + 1,
            _ => 0,
        }
    }

    /// The attributes of every dense element.
    #[inline(always)]
    pub fn element_attributes(&self) -> Attributes {
        let mut attributes = Attributes::ALL;
        attributes.set(Attributes::CONFIGURABLE, !self.flags().contains(ShapeFlags::SEALED));
        attributes.set(Attributes::WRITABLE, !self.flags().contains(ShapeFlags::FROZEN));
        attributes
    }

    /// Asks to name this shape in a cache. A unique shape that keeps changing refuses for a while.
    pub fn admit_cache(&self, reliance: Reliance) -> bool {
        if !self.is_unique() || self.reliance.get() >= reliance {
            return true;
        }
        if self.churn.get() > 64 {
            self.churn.set(self.churn.get() - 1);
            return false;
        }
        self.reliance.set(reliance);
        true
    }
}

#[derive(Clone, Copy)]
pub enum Place {
    Inside(u32),
    Outside(u32),
}

impl Gc<Shape> {
    /// The header of a new object of this shape.
    #[inline(always)]
    pub fn header_word(self) -> u64 {
        Header::word(self.geometry.get().kind, self.address() as u64)
    }

    #[inline(always)]
    fn address(self) -> usize {
        CellPtr::from(self).address()
    }

    /// The shape with no properties that a shared shape descends from.
    #[inline]
    pub(super) fn root_shape(self) -> Gc<Shape> {
        self.root.unwrap_or(self)
    }

    fn child(self) -> Shape {
        Shape {
            table: Field::new(self.table.get()),
            count: self.count.clone(),
            inside: self.inside,
            parent: Some(self),
            root: self.root.or(Some(self)),
            ..Shape::empty(self.prototype, self.geometry(), self.flags())
        }
    }

    /// The shared shape with this property added, if an object has taken that step before.
    #[inline]
    pub fn successor(self, vm: &Vm, key: Key, attributes: Attributes) -> Option<Gc<Shape>> {
        vm.tables.transitions.follow(self.address(), Step::Add(key, attributes))
    }

    /// The shared shape with this property, which this one lacks, added.
    pub fn with_property(self, vm: &Vm, key: Key, attributes: Attributes) -> Gc<Shape> {
        self.successor(vm, key, attributes).unwrap_or_else(|| {
            let count = self.count();
            let shared = self.table.get().filter(|table| table.len() == count && !table.is_full());
            let table = shared.unwrap_or_else(|| PropertyTable::new(vm, count + 1, self.entries()));
            table.push(key, attributes);
            let root = self.root_shape();
            root.longest.set(root.longest.get().max(u8::try_from(count + 1).unwrap_or(u8::MAX)));
            let fits = count == u32::from(self.inside) && self.inside < self.geometry().capacity;
            let inside = self.inside + u8::from(fits);
            let child = Shape { table: Field::new(Some(table)), count: Cell::new(count + 1), inside, ..self.child() };
            vm.tables.transitions.add(vm, self.address(), Step::Add(key, attributes), child)
        })
    }

    /// The shared shape of a small record that has lost the property in `slot`, where the later slots have each moved
    /// down by one. The first request only makes that shape and gives `None`, so that an object which serves as a table,
    /// and would want a new shape for every deletion, gets one of its own instead.
    pub(super) fn without(self, vm: &Vm, slot: u32) -> Option<Gc<Shape>> {
        const MOST_PROPERTIES: u32 = 16;
        let is_record = self.geometry().kind == Kind::Ordinary && self.flags().is_empty();
        if !is_record || self.count() > MOST_PROPERTIES || !vm.specialises() {
            return None;
        }
        let start = std::iter::successors(self.parent, |shape| shape.parent).find(|shape| shape.count() == slot)?;
        let later = || self.entries().skip(slot as usize + 1);
        let Some(known) = later().try_fold(start, |shape, (key, attributes)| shape.successor(vm, key, attributes))
        else {
            later().fold(start, |shape, (key, attributes)| shape.with_property(vm, key, attributes));
            return None;
        };
        (u32::from(known.inside) == known.count().min(self.inside.into())).then_some(known)
    }

    /// The shared shape with these flags as well.
    pub fn with_flags(self, vm: &Vm, flags: ShapeFlags) -> Gc<Shape> {
        if self.flags().contains(flags) {
            return self;
        }
        let step = Step::Flag(flags);
        vm.tables.transitions.follow(self.address(), step).unwrap_or_else(|| {
            vm.tables.transitions.add(
                vm,
                self.address(),
                step,
                Shape { flags: Cell::new(self.flags() | flags), ..self.child() },
            )
        })
    }

    /// The shared shape with the same slots, reached from the root for `prototype`, with attributes from `change`.
    pub(super) fn replayed(
        self,
        vm: &Vm,
        prototype: Option<Object>,
        change: impl Fn(Key, Attributes) -> Attributes,
    ) -> Gc<Shape> {
        let own_root = self.root_shape();
        let root = if prototype == self.prototype { own_root } else { Shape::root(vm, prototype, self.geometry()) };
        let shape =
            self.entries().fold(root, |shape, (key, attributes)| shape.with_property(vm, key, change(key, attributes)));
        debug_assert_eq!(shape.inside, self.inside);
        shape.with_flags(vm, self.flags())
    }

    /// A unique shape with the same properties. From a unique one it takes the table and the watch.
    pub(super) fn to_unique(self, vm: &Vm, prototype: Option<Object>) -> Gc<Shape> {
        let geometry = self.geometry();
        let (table, inside) = match self.is_unique() {
            true => (self.table.get(), self.inside),
            false if self.count() == 0 => (None, geometry.capacity),
            false => {
                let inside = if self.count() == u32::from(self.inside) { geometry.capacity } else { self.inside };
                (Some(PropertyTable::new(vm, self.count() + 1, self.entries())), inside)
            }
        };
        vm.heap.alloc(Shape {
            table: Field::new(table),
            count: self.count.clone(),
            inside,
            churn: Cell::new(self.churn.get().saturating_add(16)),
            watch: Field::new(self.watch.get()),
            ..Shape::empty(prototype, geometry, self.flags() | ShapeFlags::UNIQUE)
        })
    }

    /// The enumerable string keys that are not indices, oldest first. A shared shape keeps the list: do not change it.
    pub fn enumerable_keys(self, vm: &Vm) -> List<Key> {
        self.listing.get().unwrap_or_else(|| {
            let listed = |(key, attributes): &(Key, Attributes)| attributes.is_enumerable() && key.as_atom().is_some();
            let keys = List::from_iter(vm, self.entries().filter(listed).map(|(key, _)| key));
            if !self.is_unique() {
                self.listing.set(self, Some(keys));
            }
            keys
        })
    }
}
