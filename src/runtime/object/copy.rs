//! Copying one object's enumerable properties to another in bulk, for spread, rest and `Object.assign`.
//!
//! Between two shared shapes, the copy follows a plan that the realm remembers. A large table, and dense elements, are
//! copied whole. None of it runs script, so the order of the properties' creation cannot be seen.

use super::storage::MAX_SHARED;
use crate::runtime::intrinsics;
use crate::runtime::list::Vector;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::recent::ByAddress;
use crate::runtime::shape::{Geometry, Place, Shape, ShapeFlags};

/// The copy of a dictionary with more properties than this is a dictionary too.
const MAX_RECORD: u32 = 64;

/// How an object of one shared shape takes the properties of an object of another.
struct Plan {
    target: Gc<Shape>,
    source: Gc<Shape>,
    result: Gc<Shape>,
    moves: Vec<Move>,
    /// How long the outside storage of the result has to be.
    outside_length: usize,
}
trace_fields!(Plan { target, source, result });

struct Move {
    from: Place,
    to: Place,
}

static PLANS: RealmLocal<ByAddress<Plan, 256>> = RealmLocal::new();

impl Plan {
    #[inline]
    fn between(vm: &Vm, target: Gc<Shape>, source: Gc<Shape>) -> Option<Gc<Plan>> {
        let plans = PLANS.get(vm);
        let hash = Value::from(target).bits().rotate_left(17) ^ Value::from(source).bits();
        if let Some(plan) = plans.get(hash).filter(|plan| plan.target == target && plan.source == source) {
            return Some(plan);
        }
        let plan = vm.heap.alloc(Plan::new(vm, target, source)?);
        plans.set(hash, plan);
        Some(plan)
    }

    #[cold]
    fn new(vm: &Vm, target: Gc<Shape>, source: Gc<Shape>) -> Option<Plan> {
        let mut result = target;
        let mut moves = Vec::new();
        for (slot, key, attributes) in source.properties().filter(|(.., attributes)| attributes.is_enumerable()) {
            if !attributes.is_plain() {
                return None;
            }
            let to = match result.find(key) {
                Some((existing, Attributes::ALL)) => existing,
                None if result.count() < MAX_SHARED => {
                    result = result.with_property(vm, key, Attributes::ALL);
                    result.count() - 1
                }
                _ => return None,
            };
            moves.push(Move { from: source.place(slot), to: result.place(to) });
        }
        vm.heap.note_allocated(size_of_val(moves.as_slice()));
        Some(Plan { target, source, result, moves, outside_length: result.outside_length() })
    }

    #[inline]
    fn apply(&self, vm: &Vm, target: Object, source: Object) {
        assert!(target.shape() == self.target && source.shape() == self.source);
        if self.outside_length > 0 {
            target.reserve_outside(vm, self.outside_length);
        }
        for &Move { from, to } in &self.moves {
            // SAFETY: the source has the shape that `from` came from, and the target now has storage for the result.
            let ((_, from), (owner, to)) = unsafe { (source.field_at(from), target.field_at(to)) };
            to.set(owner, from.get());
        }
        target.set_shape(self.result);
    }
}

impl Vm {
    /// `{}`, for an object that is to be a copy of `source`. Where it can, it has room for the same properties in the
    /// same places, so that the copy ends with the shape of its source.
    #[inline]
    pub fn new_object_like(&self, source: Object) -> Object {
        let shape = source.shape();
        if source.kind() != Kind::Ordinary || shape.is_unique() || !self.specialises() {
            return self.new_object();
        }
        let prototype = Some(self.intrinsic(&intrinsics::OBJECT_PROTOTYPE));
        let root = shape.root_shape();
        if root.prototype == prototype && root.flags().is_empty() && !root.is_learning() {
            return Object::allocate(self, root);
        }
        Object::allocate(self, Shape::root(self, prototype, Geometry::ordinary(shape.count().clamp(4, 32) as u8)))
    }
}

impl Object {
    /// CopyDataProperties, into an ordinary object that script has not seen yet.
    #[inline]
    pub fn copy_data_properties(self, vm: &mut Vm, source: Object, excluded: Option<List<Key>>) -> JsResult<()> {
        if excluded.is_none() && self.copy_in_bulk(vm, source)? {
            return Ok(());
        }
        self.copy_one_by_one(vm, source, excluded)
    }

    fn copy_one_by_one(self, vm: &mut Vm, source: Object, excluded: Option<List<Key>>) -> JsResult<()> {
        let is_excluded = |vm: &Vm, key: Key| excluded.is_some_and(|keys| keys.as_slice(vm).contains(&key));
        let shape = source.shape();
        if source.is_record(vm) && shape.entries().all(|(_, attributes)| attributes.is_plain()) {
            for (slot, key, attributes) in shape.properties() {
                if attributes.is_enumerable() && !is_excluded(vm, key) {
                    match self.shape().successor(vm, key, Attributes::ALL) {
                        Some(next) => self.append(vm, next, source.slot_value(slot)),
                        None => self.put(vm, key, source.slot_value(slot), Attributes::ALL),
                    }
                }
            }
            return vm.poll();
        }
        for key in source.own_keys(vm)?.iter() {
            vm.poll()?;
            if !is_excluded(vm, key) && source.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable) {
                let value = source.get(vm, key)?;
                self.create_data_property_or_throw(vm, key, value)?;
            }
        }
        Ok(())
    }

    /// Does the work of `Object.assign` for one source, if each assignment would only add or overwrite an own property.
    pub fn assign_in_bulk(self, vm: &mut Vm, source: Object) -> JsResult<bool> {
        let sets_prototype = source.shape().find("__proto__".key(vm)).is_some();
        if sets_prototype || self.shape().is_unique() || !vm.passes_assignments(self.shape().prototype) {
            return Ok(false);
        }
        self.copy_in_bulk(vm, source)
    }

    /// Defines all the enumerable properties of `source` on this object; or else changes nothing, and gives false.
    #[inline]
    fn copy_in_bulk(self, vm: &mut Vm, source: Object) -> JsResult<bool> {
        let are_ordinary = self.kind() == Kind::Ordinary && source.kind() == Kind::Ordinary;
        if !are_ordinary || !self.shape().flags().is_empty() || !vm.specialises() {
            return Ok(false);
        }
        if source.shape().is_unique() || source.has_elements() {
            return self.copy_storage(vm, source);
        }
        let plan = Plan::between(vm, self.shape(), source.shape());
        Ok(plan.map(|plan| plan.apply(vm, self, source)).is_some())
    }

    /// [`Object::copy_in_bulk`], for a source that is a dictionary or has elements.
    fn copy_storage(self, vm: &mut Vm, source: Object) -> JsResult<bool> {
        /// A key, a value, two buckets and the attributes, in a table that may be half empty.
        const BYTES_PER_ENTRY: usize = 48;
        if self.elements().is_some() {
            return Ok(false);
        }
        let shape = source.shape();
        let places = source.elements().map_or(0, Dense::stored_len);
        vm.charge(u64::from(shape.count()) + places as u64)?;
        vm.reserve(BYTES_PER_ENTRY * shape.count() as usize + size_of::<Value>() * places)?;
        if shape.is_unique() {
            let is_worthwhile = shape.count() > MAX_RECORD || shape.flags().contains(ShapeFlags::SPARSE);
            if !is_worthwhile || self.shape().count() > 0 || !self.copy_table(vm, source) {
                return Ok(false);
            }
        } else {
            let Some(plan) = Plan::between(vm, self.shape(), shape) else { return Ok(false) };
            plan.apply(vm, self, source);
        }
        if let Some(elements) = source.elements() {
            self.give_elements(vm, elements.values(vm));
        }
        Ok(true)
    }

    /// Makes an empty object a dictionary like `source`, if all the properties of that are enumerable data properties.
    fn copy_table(self, vm: &Vm, source: Object) -> bool {
        let original = source.shape();
        let Some(table) = original.table.get().and_then(|table| table.copy_as_assigned(vm)) else { return false };
        let shape = self.make_unique(vm);
        shape.table.set(shape, Some(table));
        shape.count.set(original.count());
        shape.flags.set(shape.flags() | original.flags() & ShapeFlags::SPARSE);
        let outside = Vector::grown(&vm.heap, &[], shape.outside_length() + 1);
        self.cell().outside.set(self, Some(outside));
        let inside_either = u32::from(shape.inside.max(original.inside)).min(shape.count());
        for slot in 0..inside_either {
            self.set_slot_value(slot, source.slot_value(slot));
        }
        if let (Place::Outside(from), Place::Outside(to)) = (original.place(inside_either), shape.place(inside_either))
            && inside_either < shape.count()
            && let Some(stored) = source.outside()
        {
            outside.overwrite(to as usize, &stored.values(&vm.heap)[from as usize..original.outside_length()]);
        }
        true
    }
}
