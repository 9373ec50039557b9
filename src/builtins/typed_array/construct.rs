//! The ways to make a typed array: the constructors, `from`, `of` and species.

use super::{Element, TypedArray};
use crate::builtins::array_buffer::Buffer;
use crate::runtime::iterator::IteratorRecord;
use crate::runtime::prelude::*;

/// `%TypedArray%` (ECMA-262, sec-%typedarray%)
pub fn refuse(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Err(vm.type_error("Abstract class TypedArray not directly constructable"))
}

fn to_length(vm: &mut Vm, length: Value) -> JsResult<usize> {
    match length.as_int() {
        Some(length @ 0..) => Ok(length as usize),
        Some(length) => Err(vm.range_error(format!("Invalid typed array length: {length}"))),
        None => Ok(length.to_index(vm, "typed array length")? as usize),
    }
}

/// `Int8Array` and its kin (ECMA-262, sec-typedarray)
pub fn new(vm: &mut Vm, call: Call, element: Element) -> JsResult<Value> {
    let class = element.class();
    let new_target = call.require_new(vm, class.name)?;
    let source = call.arg(0);
    let length = if source.is_object() { 0 } else { to_length(vm, source)? };
    let prototype = match new_target == call.callee() {
        true => vm.intrinsic(class.prototype),
        false => new_target.prototype_for_instance(vm, class.prototype)?,
    };
    let array = if !source.is_object() {
        TypedArray::allocate(vm, element, prototype, length)?
    } else if let Some(source) = TypedArray::of(source) {
        let array = TypedArray::allocate(vm, element, prototype, source.validate(vm, "Construct")?)?;
        element.require_same_content(vm, source.element())?;
        array.copy_from(vm, 0, source, 0..usize::MAX)?;
        array
    } else if let Some(buffer) = Buffer::of(source) {
        let (offset, size) = (call.arg(1).to_index(vm, "typed array offset")? as usize, element.size());
        if !offset.is_multiple_of(size) {
            return Err(vm.range_error(format!("start offset of {} should be a multiple of {size}", class.name)));
        }
        let length = call.arg(2).defined().map(|length| to_length(vm, length)).transpose()?;
        TypedArray::over(vm, element, prototype, buffer, offset, length)?
    } else {
        let holds_numbers =
            |array: &Dense| array.values(vm).iter().take_while(|value| value.is_number()).count() == array.len();
        // Converting numbers runs no script, so such an array needs no snapshot.
        let source = match source.as_iterable_array(vm).filter(holds_numbers) {
            Some(numbers) => numbers.object(),
            None => array_like(vm, source)?,
        };
        let length = source.length_of_array_like(vm)? as usize;
        let array = TypedArray::allocate(vm, element, prototype, length)?;
        array.copy_from_array_like(vm, 0, source, length)?;
        array
    };
    Ok(array.into())
}

/// The values of an iterable, as an array that script cannot reach; or else `source` itself.
fn array_like(vm: &mut Vm, source: Value) -> JsResult<Object> {
    let values = vm.new_array(&[]);
    let Some(method) = source.get_method(vm, keys::SYMBOL_ITERATOR)? else { return source.to_object(vm) };
    IteratorRecord::from_method(vm, source, method)?.append_all(vm, values)?;
    Ok(values.object())
}

/// TypedArrayCreateFromCtor (ECMA-262, sec-typedarraycreatefromctor)
fn create_with(vm: &mut Vm, constructor: Object, arguments: &[Value]) -> JsResult<TypedArray> {
    let object = constructor.construct(vm, arguments, constructor)?;
    let array = TypedArray::require(vm, object.into())?;
    let length = array.validate(vm, "Construct")?;
    // An array that is asked for by its length is about to be filled.
    let Some(wanted) = arguments.first().and_then(|wanted| wanted.as_number()) else { return Ok(array) };
    array.require_mutable(vm, "Construct")?;
    if (length as f64) < wanted {
        return Err(vm.type_error("Derived TypedArray constructor created an array which was too small"));
    }
    Ok(array)
}

/// `%TypedArray%.from` (ECMA-262, sec-%typedarray%.from)
pub fn from(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let constructor = call.this().require_constructor(vm)?;
    let mapper = call.arg(1).defined().map(|mapper| mapper.require_callable(vm)).transpose()?;
    let source = array_like(vm, call.arg(0))?;
    let length = source.length_of_array_like(vm)? as usize;
    let array = create_with(vm, constructor, &[length.into()])?;
    let Some(mapper) = mapper else { return array.copy_from_array_like(vm, 0, source, length).map(|()| array.into()) };
    for index in 0..length {
        vm.poll()?;
        let value = source.get(vm, index)?;
        let mapped = mapper.call(vm, call.arg(2), &[value, index.into()])?;
        array.set(vm, index, mapped)?;
    }
    Ok(array.into())
}

/// `%TypedArray%.of` (ECMA-262, sec-%typedarray%.of)
pub fn of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let array = create_with(vm, call.this().require_constructor(vm)?, &[call.args().len().into()])?;
    for (index, &value) in call.args().iter().enumerate() {
        array.set(vm, index, value)?;
    }
    Ok(array.into())
}

impl TypedArray {
    /// The species, or `None` for the built-in constructor, whose work needs no call.
    fn species(self, vm: &mut Vm) -> JsResult<Option<Object>> {
        let default = self.element().class().constructor;
        let species = self.object().species_constructor(vm, default)?;
        Ok((!vm.specialises() || species != vm.intrinsic(default)).then_some(species))
    }

    fn create_like(self, vm: &mut Vm, species: Object, arguments: &[Value]) -> JsResult<TypedArray> {
        let array = create_with(vm, species, arguments)?;
        self.element().require_same_content(vm, array.element()).map(|()| array)
    }

    /// TypedArraySpeciesCreate (ECMA-262, typedarray-species-create), with a length.
    pub(super) fn species_create(self, vm: &mut Vm, length: usize) -> JsResult<TypedArray> {
        match self.species(vm)? {
            Some(species) => self.create_like(vm, species, &[length.into()]),
            None => TypedArray::create(vm, self.element(), length),
        }
    }

    /// TypedArraySpeciesCreate, with this array's buffer from its element `start` on.
    pub(super) fn species_view(self, vm: &mut Vm, start: usize, length: Option<usize>) -> JsResult<TypedArray> {
        let (element, buffer) = (self.element(), self.buffer(vm));
        let offset = self.byte_offset() + start * element.size();
        match (self.species(vm)?, length) {
            (Some(species), None) => self.create_like(vm, species, &[buffer.object().into(), offset.into()]),
            (Some(species), Some(length)) => {
                self.create_like(vm, species, &[buffer.object().into(), offset.into(), length.into()])
            }
            (None, _) => TypedArray::over(vm, element, vm.intrinsic(element.class().prototype), buffer, offset, length),
        }
    }
}
