//! Objects with internal slots, which are a Rust value inside the cell.

use std::any::TypeId;

use super::{Exotic, ObjectCell};
use crate::runtime::prelude::*;
use crate::runtime::shape::{Geometry, Shape};

/// The internal slots of a kind of object. What changes is kept in `Cell`s and [`Field`]s, whose owner is the object.
///
/// A payload may own Rust memory, and is then dropped after it dies, when it must not touch any cell. If that memory
/// holds values, `trace` visits them, and each change to it is followed by [`crate::heap::barrier::touch`].
pub trait Payload: Trace + 'static {
    /// How many named properties fit inside the cell.
    const SLOTS: u8 = 0;
    /// Set this to have `clear_dead` called.
    const WEAK: bool = false;
    /// The internal methods, for a payload whose `kind` is an exotic one.
    const EXOTIC: Option<&'static dyn Exotic> = None;

    fn kind(&self) -> Kind {
        if Self::EXOTIC.is_some() { Kind::Exotic } else { Kind::Payload }
    }

    /// After marking: forgets the weak references that `tracer.is_live` denies. It is called when the object has been
    /// traced, which in a minor collection is only if it is young or has been touched, so storing a weak reference
    /// needs the barrier too. It must not allocate; a function that it returns is queued as a job.
    fn clear_dead(&self, _tracer: &Tracer) -> Option<Object> {
        None
    }
}

struct Vtable {
    type_id: TypeId,
    exotic: Option<&'static dyn Exotic>,
    trace: unsafe fn(Object, &mut Tracer),
    clear_dead: unsafe fn(Object, &Tracer) -> Option<Object>,
    drop: unsafe fn(Object),
}

#[repr(C)]
struct PayloadCell<T> {
    object: ObjectCell,
    vtable: &'static Vtable,
    payload: T,
}

impl<T: Payload> PayloadCell<T> {
    const VTABLE: &'static Vtable = &Vtable {
        type_id: TypeId::of::<T>(),
        exotic: T::EXOTIC,
        trace: |object, tracer| {
            // SAFETY: an object that has this table has a `T`.
            unsafe { object.payload_unchecked::<T>() }.trace(tracer);
            if T::WEAK {
                tracer.defer_weak(object.into());
            }
        },
        // SAFETY: an object that has this table has a `T`.
        clear_dead: |object, tracer| unsafe { object.payload_unchecked::<T>() }.clear_dead(tracer),
        // SAFETY: an object that has this table has a `T`, and `drop_payload` is the last use of it.
        drop: |object| unsafe { (&raw mut (*object.0.cast::<PayloadCell<T>>()).payload).drop_in_place() },
    };
}

impl Object {
    /// A new object with these internal slots.
    #[inline]
    pub fn with_payload<T: Payload>(vm: &Vm, prototype: Option<Object>, payload: T) -> Object {
        let geometry = Object::payload_geometry::<T>(payload.kind());
        Object::with_shape_and_payload(vm, Shape::root(vm, prototype, geometry), &[], payload)
    }

    /// The geometry for a `Template` of objects with a payload.
    pub const fn payload_geometry<T: Payload>(kind: Kind) -> Geometry {
        const { assert!(align_of::<T>() <= 8 && size_of::<PayloadCell<T>>() < 2000) };
        Geometry { kind, first_slot: (size_of::<PayloadCell<T>>() / 8) as u8, capacity: T::SLOTS }
    }

    /// A new object of a shape made from [`Object::payload_geometry`], with a value for each of its properties.
    #[inline]
    pub fn with_shape_and_payload<T: Payload>(vm: &Vm, shape: Gc<Shape>, values: &[Value], payload: T) -> Object {
        let geometry = Object::payload_geometry::<T>(payload.kind());
        assert!(geometry.kind.has_payload() && shape.geometry() == geometry);
        assert!(values.len() == shape.count() as usize && values.len() <= usize::from(T::SLOTS));
        let cell = vm.heap.allocate(geometry.size(), shape.header_word());
        if std::mem::needs_drop::<T>() {
            vm.heap.finalise_later(cell);
        }
        let raw = cell.cast::<PayloadCell<T>>();
        // SAFETY: the cell is new, and the geometry has room for the payload and then the values.
        unsafe {
            (&raw mut (*raw).vtable).write(PayloadCell::<T>::VTABLE);
            (&raw mut (*raw).payload).write(payload);
            raw.add(1).cast::<Value>().copy_from_nonoverlapping(values.as_ptr(), values.len());
            Object::initialise(cell)
        }
    }

    #[inline(always)]
    fn vtable(self) -> Option<&'static Vtable> {
        // SAFETY: the kind says that the cell has this field.
        self.kind().has_payload().then(|| unsafe { (*self.0.cast::<PayloadCell<()>>()).vtable })
    }

    /// The internal slots, if they are a `T`. The handle keeps the object alive while it is in a local.
    #[inline]
    pub fn payload<T: Payload>(self) -> Option<Interior<T>> {
        // SAFETY: the table names the type, and a payload stays in its cell.
        (self.vtable()?.type_id == TypeId::of::<T>()).then(|| unsafe { Interior::new(self.payload_unchecked()) })
    }

    /// # Safety
    /// The object's payload must be a `T`, or start with one.
    #[inline(always)]
    pub unsafe fn payload_unchecked<T>(&self) -> &T {
        // SAFETY: as the caller says.
        unsafe { &(*self.0.cast::<PayloadCell<T>>()).payload }
    }

    pub(super) fn payload_exotic(self) -> Option<&'static dyn Exotic> {
        self.vtable()?.exotic
    }

    pub(super) fn trace_payload(self, tracer: &mut Tracer) {
        // SAFETY: the table is this object's.
        self.vtable().inspect(|vtable| unsafe { (vtable.trace)(self, tracer) });
    }

    pub fn clear_dead(self, tracer: &Tracer) -> Option<Object> {
        // SAFETY: the table is this object's.
        unsafe { (self.vtable()?.clear_dead)(self, tracer) }
    }

    /// # Safety
    /// The object must not be used again.
    pub unsafe fn drop_payload(self) {
        // SAFETY: the table is this object's, and the caller does the rest.
        self.vtable().inspect(|vtable| unsafe { (vtable.drop)(self) });
    }
}
