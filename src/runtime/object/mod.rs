//! Objects: their cells here, raw storage in `storage`, the internal methods in `ordinary` and `exotic`, and the
//! spec's operations on top of those in `operations`.
//!
//! A cell is a header that names the shape, a pointer to the outside storage, the fields of its kind, and then slots
//! for its first properties. Only as many slots as the shape has properties are initialised.

mod access;
mod array_length;
mod copy;
mod density;
mod descriptor;
pub mod descriptor_object;
mod exotic;
mod holes;
mod indirect;
mod operations;
mod ordinary;
mod payload;
mod storage;
mod wrapper;

pub use self::access::{PendingGet, PendingSet};
pub use self::descriptor::{Accessor, Attributes, Descriptor, Property};
pub use self::exotic::Exotic;
pub use self::holes::Direction;
#[cfg(feature = "web")]
pub use self::indirect::LateValue;
pub use self::indirect::{GlobalCell, LIVE};
pub use self::operations::Integrity;
pub use self::ordinary::{Found, get_if_present};
pub use self::payload::Payload;
pub use self::storage::Slot;
pub use self::wrapper::Wrapper;

use super::function;
use super::list::Vector;
use super::prelude::*;
use super::realm::Template;
use super::shape::{Geometry, Shape};
use crate::heap::{CellPtr, barrier, cell_handle};
use crate::platform::hint::short_loop;
use crate::runtime::intrinsics;

#[repr(C)]
pub struct ObjectCell {
    header: crate::heap::Header,
    /// The hidden array of an object without elements of its own, then the properties that the cell has no room for.
    outside: Field<Option<Vector>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Object(CellPtr);
cell_handle!(Object);

/// `{}`.
static EMPTY: Template = Template::new(&intrinsics::OBJECT_PROTOTYPE, Geometry::ordinary(4), &[]);

impl Object {
    /// # Safety
    /// `cell` must be an object.
    #[inline(always)]
    pub unsafe fn from_cell(cell: CellPtr) -> Object {
        Object(cell)
    }

    /// # Safety
    /// `cell` must be new and have an object's header. The caller initialises the fields of its kind, and a slot for
    /// each property of its shape.
    #[inline(always)]
    pub unsafe fn initialise(cell: CellPtr) -> Object {
        // SAFETY: as the caller says.
        unsafe { Object(cell).cell().outside.set_unchecked(None) };
        Object(cell)
    }

    /// An ordinary object or an error, of a shape with no properties.
    #[inline]
    pub fn allocate(vm: &Vm, shape: Gc<Shape>) -> Object {
        Object::with_values(vm, shape, &[])
    }

    /// An ordinary object or an error, with a value for each of the shape's properties, which must all fit inside.
    #[inline]
    pub fn with_values(vm: &Vm, shape: Gc<Shape>, values: &[Value]) -> Object {
        let geometry = shape.geometry();
        assert!(matches!(geometry.kind, Kind::Ordinary | Kind::Error) && !shape.is_unique());
        assert!(values.len() == shape.count() as usize && values.len() <= usize::from(geometry.capacity));
        // SAFETY: the cell is new, and has room for the values.
        unsafe { Object::fill(vm.heap.allocate(geometry.size(), shape.header_word()), values) }
    }

    /// # Safety
    /// `cell` must be a new ordinary object whose shape has exactly these values, all inside.
    #[inline(always)]
    pub unsafe fn fill(cell: CellPtr, values: &[Value]) -> Object {
        // SAFETY: as the caller says.
        unsafe {
            let slots = cell.cast::<ObjectCell>().add(1).cast::<Value>();
            short_loop(0..values.len(), |index| slots.add(index).write(values[index]));
            Object::initialise(cell)
        }
    }

    #[inline(always)]
    fn cell(&self) -> &ObjectCell {
        // SAFETY: every object starts so.
        unsafe { &*self.0.cast() }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.0.kind()
    }

    #[inline(always)]
    pub fn shape(self) -> Gc<Shape> {
        // SAFETY: an object's header holds its shape.
        unsafe { Gc::from_cell(CellPtr::new(self.cell().header.rest() as *const u8)) }
    }

    #[inline]
    fn set_shape(self, shape: Gc<Shape>) {
        self.cell().header.replace(shape.header_word());
        if shape.is_unique() {
            barrier::touch(self);
        }
    }

    #[inline(always)]
    pub fn outside(self) -> Option<Vector> {
        self.cell().outside.get()
    }

    #[inline(always)]
    pub fn is_callable(self) -> bool {
        self.kind().is_callable()
    }

    pub fn is_constructor(self) -> bool {
        function::is_constructor(self)
    }

    #[inline(always)]
    pub fn trace_parts(self, tracer: &mut Tracer) {
        let shape = self.shape();
        tracer.visit(shape);
        tracer.visit_later(self.outside());
        let first = self.0.cast::<Value>().wrapping_add(shape.geometry.get().first_slot.into());
        for slot in 0..shape.count().min(shape.inside.into()) {
            // SAFETY: the shape says that these slots are inside the cell, and initialised.
            tracer.visit_later(unsafe { first.add(slot as usize).read() });
        }
        match self.kind() {
            Kind::Ordinary | Kind::Error => {}
            // SAFETY: the kind says so.
            kind if kind.has_elements() => unsafe { Dense::from_object(self) }.trace_elements(tracer),
            kind if kind.has_payload() => self.trace_payload(tracer),
            _ => function::trace(self, tracer),
        }
    }
}

impl From<Dense> for Object {
    #[inline(always)]
    fn from(dense: Dense) -> Object {
        dense.object()
    }
}

impl Vm {
    /// `{}`.
    #[inline]
    pub fn new_object(&self) -> Object {
        Object::allocate(self, EMPTY.shape(self))
    }

    /// OrdinaryObjectCreate.
    pub fn new_object_with_prototype(&self, prototype: Option<Object>) -> Object {
        let shape = match prototype {
            Some(prototype) if prototype.shape().prototype.is_some() => Shape::for_instance(self, prototype, 12),
            _ => Shape::root(self, prototype, Geometry::ordinary(4)),
        };
        Object::allocate(self, shape)
    }
}
