//! Function objects: closures, native functions and bound functions.
//!
//! Closures and natives are made with an `UNSETTLED` shape and no properties. They get their `length`, `name` and
//! `prototype` when something first asks for one, or changes the object.

use std::marker::PhantomData;

use super::intrinsics;
use super::object::{LIVE, ObjectCell};
use super::prelude::*;
use super::proxy;
use super::realm::Realm;
use super::shape::{Geometry, Shape, ShapeFlags};
use crate::bytecode::{CoroutineKind, Function, FunctionKind};
use crate::heap::{CellPtr, Heap, cell_handle};
use crate::vm::exec::frame::Frame;
use crate::vm::link::code::Code;

pub type NativeFn = fn(&mut Vm, Call) -> JsResult<Value>;

/// What a native function was called with. It is the function's frame, and `'call` ends when the function returns.
///
/// Nothing writes to a native function's frame while the function runs, and the collector scans all of it. So the
/// arguments borrow from the call and not from the engine, and may be held while script runs.
#[derive(Clone, Copy)]
pub struct Call<'call>(Frame, PhantomData<&'call [Value]>);

impl<'call> Call<'call> {
    /// # Safety
    /// `frame` must be that of a native function, and must be the running frame or one of its callers for all of
    /// `'call`.
    #[inline(always)]
    pub unsafe fn new(frame: Frame) -> Call<'call> {
        Call(frame, PhantomData)
    }

    #[inline(always)]
    pub fn frame(self) -> Frame {
        self.0
    }

    #[inline(always)]
    pub fn this(self) -> Value {
        self.0.this()
    }

    /// The argument, or `undefined`.
    #[inline(always)]
    pub fn arg(self, index: usize) -> Value {
        self.args().get(index).copied().unwrap_or(Value::UNDEFINED)
    }

    #[inline(always)]
    pub fn args(self) -> &'call [Value] {
        // SAFETY: the frame lasts for `'call`, and nothing writes to it meanwhile.
        unsafe { &*self.0.raw_arguments() }
    }

    /// The arguments from number `first` on.
    #[inline]
    pub fn args_from(self, first: usize) -> &'call [Value] {
        self.args().get(first..).unwrap_or_default()
    }

    #[inline]
    pub fn callee(self) -> Object {
        self.0.callee()
    }

    /// `None` unless the function was called with `new`.
    #[inline]
    pub fn new_target(self) -> Option<Object> {
        if self.0.is_constructing() { self.0.context().as_object() } else { None }
    }

    /// `new.target`, or a `TypeError` that says constructor `name` requires `new`.
    pub fn require_new(self, vm: &Vm, name: &str) -> JsResult<Object> {
        self.new_target().ok_or_else(|| vm.type_error(format!("Constructor {name} requires 'new'")))
    }

    /// The receiver and its payload, or a `TypeError` that names `method`, such as `"Map.prototype.get"`.
    #[inline]
    pub fn receiver<T: Payload>(self, vm: &Vm, method: &str) -> JsResult<(Object, Interior<T>)> {
        self.this().with_payload().ok_or_else(|| self.incompatible(vm, method))
    }

    #[cold]
    pub fn incompatible(self, vm: &Vm, method: &str) -> Thrown {
        vm.type_error(format!("Method {method} called on incompatible receiver {}", self.this().describe(vm)))
    }

    /// What the function captured. See [`Native::capturing`].
    #[inline]
    pub fn captured(self) -> Value {
        self.callee().as_native().map_or(Value::UNDEFINED, |native| native.captured)
    }
}

/// A built-in that the VM knows. It does `Call`, `Apply` and `GeneratorNext` itself, without the native stack, and has
/// fast paths for the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inline {
    Call,
    Apply,
    GeneratorNext,
    Floor,
    Abs,
    Sqrt,
    Min,
    Max,
    Imul,
    CharCodeAt,
    CharAt,
    ArrayPush,
    ArrayPop,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum NamePrefix {
    None,
    Get,
    Set,
}

/// A native function, before and after it has an object.
#[derive(Clone, Copy)]
pub struct Native {
    pub function: NativeFn,
    /// In an observed engine, the code that `function` stands in for.
    observed: Option<NativeFn>,
    captured: Value,
    name: Key,
    length: u8,
    prefix: NamePrefix,
    pub is_constructor: bool,
    pub inline: Option<Inline>,
    kind: Kind,
}

#[repr(C)]
struct NativeCell {
    object: ObjectCell,
    realm: Gc<Realm>,
    native: Native,
}

fn unsettled_shape<T>(vm: &Vm, prototype: Option<Object>, kind: Kind) -> Gc<Shape> {
    let geometry = Geometry { kind, first_slot: (size_of::<T>() / 8) as u8, capacity: 0 };
    Shape::flagged_root(vm, prototype, geometry, ShapeFlags::UNSETTLED)
}

impl Native {
    pub fn new(name: Key, length: u8, function: NativeFn) -> Native {
        let (captured, prefix) = (Value::UNDEFINED, NamePrefix::None);
        Native {
            function,
            observed: None,
            captured,
            name,
            length,
            prefix,
            is_constructor: false,
            inline: None,
            kind: Kind::Native,
        }
    }

    /// Keeps a value, often a `Gc` of a struct, for [`Call::captured`].
    pub fn capturing(self, captured: impl Into<Value>) -> Native {
        Native { captured: captured.into(), ..self }
    }

    pub fn captured(&self) -> Value {
        self.captured
    }

    pub fn constructor(self) -> Native {
        Native { is_constructor: true, ..self }
    }

    pub fn prefixed(self, prefix: NamePrefix) -> Native {
        Native { prefix, ..self }
    }

    pub fn inlined(self, inline: Option<Inline>) -> Native {
        Native { inline, ..self }
    }

    /// Gives the function an `[[IsHTMLDDA]]` slot.
    pub fn undetectable(self) -> Native {
        Native { kind: Kind::Undetectable, ..self }
    }

    pub fn create(self, vm: &Vm, realm: Gc<Realm>, prototype: Option<Object>) -> Object {
        let cell = vm
            .heap
            .allocate(size_of::<NativeCell>(), unsettled_shape::<NativeCell>(vm, prototype, self.kind).header_word());
        let wrapper = vm.tools().and_then(|tools| tools.native_wrapper());
        let raw = cell.cast::<NativeCell>();
        // SAFETY: the cell is new, and its shape has no properties.
        unsafe {
            (&raw mut (*raw).realm).write(realm);
            (&raw mut (*raw).native).write(wrapper.map_or(self, |wrapper| self.wrapped_in(wrapper)));
            Object::initialise(cell)
        }
    }

    /// The function with its calls reported, and so with no fast path. One that only passes its call on stays as it is.
    #[inline]
    fn wrapped_in(self, wrapper: NativeFn) -> Native {
        match self.inline {
            Some(Inline::Call | Inline::Apply | Inline::GeneratorNext) => self,
            _ => Native { function: wrapper, observed: Some(self.own_function()), inline: None, ..self },
        }
    }

    pub fn own_function(&self) -> NativeFn {
        self.observed.unwrap_or(self.function)
    }

    /// What the objects that are one function to an observer have in common.
    pub fn identity(&self) -> (usize, Key, NamePrefix) {
        (self.own_function() as usize, self.name, self.prefix)
    }

    /// The function's object, in the current realm.
    pub fn into_object(self, vm: &Vm) -> Object {
        self.create(vm, vm.realm(), Some(vm.intrinsic(&intrinsics::FUNCTION_PROTOTYPE)))
    }

    /// The name that the function was made with.
    pub fn name(&self, vm: &Vm) -> JsStr {
        function_name(vm, self.name, self.prefix)
    }
}

impl Vm {
    /// An anonymous built-in function that captures a value, as the spec's abstract closures do.
    pub fn new_closure(&self, length: u8, function: NativeFn, captured: impl Into<Value>) -> Object {
        Native::new("".key(self), length, function).capturing(captured).into_object(self)
    }
}

/// The name that SetFunctionName makes from a key.
pub fn function_name(vm: &Vm, key: Key, prefix: NamePrefix) -> JsStr {
    if let (Some(atom), NamePrefix::None) = (key.as_atom(), prefix) {
        return atom;
    }
    let mut name = StringBuilder::new();
    name.push_str(match prefix {
        NamePrefix::None => "",
        NamePrefix::Get => "get ",
        NamePrefix::Set => "set ",
    });
    match key.as_symbol().map(Symbol::description) {
        Some(Some(description)) if key.is_private() => name.push_string(vm, description),
        Some(Some(description)) => {
            name.push_str("[");
            name.push_string(vm, description);
            name.push_str("]");
        }
        Some(None) => {}
        None => name.push_string(vm, key.to_value(vm).as_string().unwrap_or(JsStr::EMPTY)),
    }
    vm.string_from(name.chars())
}

#[repr(C)]
struct ClosureCell {
    object: ObjectCell,
    code: Gc<Code>,
    context: Value,
}

/// A function written in script: a class constructor, or any other.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Closure(Object);
cell_handle!(Closure);

impl Closure {
    /// The shape that the closures of `function` start with.
    pub fn first_shape(vm: &Vm, realm: Gc<Realm>, function: &Function) -> Gc<Shape> {
        let prototype = match function.coroutine {
            None => &intrinsics::FUNCTION_PROTOTYPE,
            Some(CoroutineKind::Generator) => &intrinsics::GENERATOR_FUNCTION_PROTOTYPE,
            Some(CoroutineKind::Async) => &intrinsics::ASYNC_FUNCTION_PROTOTYPE,
            Some(CoroutineKind::AsyncGenerator) => &intrinsics::ASYNC_GENERATOR_FUNCTION_PROTOTYPE,
        };
        let is_class = matches!(function.kind, FunctionKind::BaseConstructor | FunctionKind::DerivedConstructor);
        let kind = if is_class { Kind::ClassConstructor } else { Kind::Closure };
        unsettled_shape::<ClosureCell>(vm, Some(realm.intrinsic(vm, prototype)), kind)
    }

    pub fn new(vm: &Vm, code: Gc<Code>, context: Value) -> Closure {
        Closure::initialise(vm.heap.allocate(size_of::<ClosureCell>(), code.closure_header), code, context)
    }

    #[inline(always)]
    pub fn try_new(heap: &Heap, code: Gc<Code>, context: Value) -> Option<Closure> {
        Some(Closure::initialise(heap.try_allocate(size_of::<ClosureCell>(), code.closure_header)?, code, context))
    }

    #[inline(always)]
    fn initialise(cell: CellPtr, code: Gc<Code>, context: Value) -> Closure {
        let raw = cell.cast::<ClosureCell>();
        // SAFETY: the cell is new, and its shape has no properties.
        unsafe {
            (&raw mut (*raw).code).write(code);
            (&raw mut (*raw).context).write(context);
            Closure(Object::initialise(cell))
        }
    }

    /// # Safety
    /// `value` must be a closure.
    #[inline(always)]
    pub unsafe fn from_value(value: Value) -> Closure {
        // SAFETY: as the caller says.
        Closure(unsafe { Object::from_cell(CellPtr::new(value.bits() as *const u8)) })
    }

    #[inline(always)]
    fn cell(&self) -> &ClosureCell {
        // SAFETY: a `Closure` is only made for a cell of this layout.
        unsafe { &*CellPtr::from(*self).cast() }
    }

    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    pub fn code(self) -> Gc<Code> {
        self.cell().code
    }

    #[inline(always)]
    pub fn context(self) -> Value {
        self.cell().context
    }
}

/// A bound function exotic object.
pub struct Bound {
    pub target: Object,
    pub this: Value,
    pub arguments: Option<List>,
    pub is_constructor: bool,
}
trace_fields!(Bound { target, this, arguments });

impl Payload for Bound {
    const SLOTS: u8 = 2;

    fn kind(&self) -> Kind {
        Kind::Bound
    }
}

impl Object {
    #[inline(always)]
    pub fn as_closure(self) -> Option<Closure> {
        matches!(self.kind(), Kind::Closure | Kind::ClassConstructor).then_some(Closure(self))
    }

    #[inline(always)]
    fn native_cell(&self) -> Option<&NativeCell> {
        // SAFETY: the kind says so.
        matches!(self.kind(), Kind::Native | Kind::Undetectable).then(|| unsafe { &*CellPtr::from(*self).cast() })
    }

    #[inline(always)]
    pub fn as_native(self) -> Option<Interior<Native>> {
        // SAFETY: the record is written once, when the cell is made.
        self.native_cell().map(|cell| unsafe { Interior::new(&cell.native) })
    }

    /// The realm of a closure or a native function.
    #[inline(always)]
    pub fn own_realm(self) -> Option<Gc<Realm>> {
        self.native_cell().map(|cell| cell.realm).or_else(|| Some(self.as_closure()?.code().realm))
    }

    /// GetFunctionRealm.
    pub fn function_realm(mut self, vm: &Vm) -> JsResult<Gc<Realm>> {
        loop {
            self = match self.payload::<Bound>() {
                Some(bound) => bound.target,
                None if self.is_proxy() => proxy::target(vm, self)?,
                None => return Ok(self.own_realm().unwrap_or(vm.realm())),
            };
        }
    }
}

pub(super) fn is_constructor(object: Object) -> bool {
    match object.kind() {
        Kind::CallableProxy => proxy::is_constructor(object),
        Kind::Bound => object.payload::<Bound>().is_some_and(|bound| bound.is_constructor),
        _ => object.as_closure().map_or(object.as_native().is_some_and(|native| native.is_constructor), |closure| {
            closure.code().construction.is_some()
        }),
    }
}

#[inline(always)]
pub(super) fn trace(object: Object, tracer: &mut Tracer) {
    if let Some(closure) = object.as_closure() {
        tracer.visit(closure.code());
        tracer.visit(closure.context());
    } else if let Some(cell) = object.native_cell() {
        tracer.visit(cell.realm);
        tracer.visit(cell.native.captured);
        tracer.visit(cell.native.name);
    }
}

/// Whether an unsettled function may turn out to have this key.
#[inline]
pub fn is_lazy_key(key: Key) -> bool {
    [keys::LENGTH, keys::NAME, keys::PROTOTYPE, keys::ARGUMENTS, keys::CALLER].contains(&key)
}

#[cold]
pub(super) fn define_own_properties(vm: &Vm, object: Object) {
    let Some(code) = object.as_closure().map(Closure::code) else {
        if let Some(native) = object.as_native() {
            object.add(vm, keys::LENGTH, Value::int(native.length.into()), Attributes::CONFIGURABLE);
            object.add(vm, keys::NAME, native.name(vm).into(), Attributes::CONFIGURABLE);
        }
        return;
    };
    let function = &code.function;
    object.add(vm, keys::LENGTH, function.length.into(), Attributes::CONFIGURABLE);
    object.add(vm, keys::NAME, vm.atom(function.name.chars()).into(), Attributes::CONFIGURABLE);
    let parent = match (function.coroutine, function.kind) {
        (Some(CoroutineKind::Generator), _) => &intrinsics::GENERATOR_PROTOTYPE,
        (Some(CoroutineKind::AsyncGenerator), _) => &intrinsics::ASYNC_GENERATOR_PROTOTYPE,
        (None, FunctionKind::Ordinary) => &intrinsics::OBJECT_PROTOTYPE,
        // A class gets its `prototype` when it is defined.
        _ => return,
    };
    let prototype =
        Object::allocate(vm, Shape::root(vm, Some(code.realm.intrinsic(vm, parent)), Geometry::ordinary(4)));
    if function.coroutine.is_none() {
        prototype.add(vm, keys::CONSTRUCTOR, object.into(), Attributes::HIDDEN);
        if !function.strict {
            object.add(vm, keys::ARGUMENTS, LIVE, Attributes::INDIRECT);
            object.add(vm, keys::CALLER, LIVE, Attributes::INDIRECT);
        }
    }
    object.add(vm, keys::PROTOTYPE, prototype.into(), Attributes::WRITABLE);
}
