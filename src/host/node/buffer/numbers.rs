//! The methods of `Buffer` that read and write numbers.

use self::Class::{Float, Signed, Unsigned};
use self::Order::{Big, Little};
use crate::builtins::typed_array::{Element, TypedArray, uint8};
use crate::bytecode::ErrorKind;
use crate::host::library;
use crate::host::node::export;
use crate::host::web::coded_error;
use crate::runtime::bytes::Bytes;
use crate::runtime::prelude::*;

/// `Buffer.prototype`, to which the module `buffer` adds the other methods.
pub static PROTOTYPE: Builtin = Builtin::object().inheriting(Some(&uint8::PROTOTYPE)).with(&[
    export("readInt8", 0, |vm, call| read(vm, call, Format(Signed, 1, Big))),
    export("readUInt8", 0, |vm, call| read(vm, call, Format(Unsigned, 1, Big))),
    export("readInt16BE", 0, |vm, call| read(vm, call, Format(Signed, 2, Big))),
    export("readInt16LE", 0, |vm, call| read(vm, call, Format(Signed, 2, Little))),
    export("readUInt16BE", 0, |vm, call| read(vm, call, Format(Unsigned, 2, Big))),
    export("readUInt16LE", 0, |vm, call| read(vm, call, Format(Unsigned, 2, Little))),
    export("readInt32BE", 0, |vm, call| read(vm, call, Format(Signed, 4, Big))),
    export("readInt32LE", 0, |vm, call| read(vm, call, Format(Signed, 4, Little))),
    export("readUInt32BE", 0, |vm, call| read(vm, call, Format(Unsigned, 4, Big))),
    export("readUInt32LE", 0, |vm, call| read(vm, call, Format(Unsigned, 4, Little))),
    export("readBigInt64BE", 0, |vm, call| read(vm, call, Format(Signed, 8, Big))),
    export("readBigInt64LE", 0, |vm, call| read(vm, call, Format(Signed, 8, Little))),
    export("readBigUInt64BE", 0, |vm, call| read(vm, call, Format(Unsigned, 8, Big))),
    export("readBigUInt64LE", 0, |vm, call| read(vm, call, Format(Unsigned, 8, Little))),
    export("readFloatBE", 0, |vm, call| read(vm, call, Format(Float, 4, Big))),
    export("readFloatLE", 0, |vm, call| read(vm, call, Format(Float, 4, Little))),
    export("readDoubleBE", 0, |vm, call| read(vm, call, Format(Float, 8, Big))),
    export("readDoubleLE", 0, |vm, call| read(vm, call, Format(Float, 8, Little))),
    export("readIntBE", 2, |vm, call| read_sized(vm, call, Signed, Big)),
    export("readIntLE", 2, |vm, call| read_sized(vm, call, Signed, Little)),
    export("readUIntBE", 2, |vm, call| read_sized(vm, call, Unsigned, Big)),
    export("readUIntLE", 2, |vm, call| read_sized(vm, call, Unsigned, Little)),
    export("writeInt8", 1, |vm, call| write(vm, call, Format(Signed, 1, Big))),
    export("writeUInt8", 1, |vm, call| write(vm, call, Format(Unsigned, 1, Big))),
    export("writeInt16BE", 1, |vm, call| write(vm, call, Format(Signed, 2, Big))),
    export("writeInt16LE", 1, |vm, call| write(vm, call, Format(Signed, 2, Little))),
    export("writeUInt16BE", 1, |vm, call| write(vm, call, Format(Unsigned, 2, Big))),
    export("writeUInt16LE", 1, |vm, call| write(vm, call, Format(Unsigned, 2, Little))),
    export("writeInt32BE", 1, |vm, call| write(vm, call, Format(Signed, 4, Big))),
    export("writeInt32LE", 1, |vm, call| write(vm, call, Format(Signed, 4, Little))),
    export("writeUInt32BE", 1, |vm, call| write(vm, call, Format(Unsigned, 4, Big))),
    export("writeUInt32LE", 1, |vm, call| write(vm, call, Format(Unsigned, 4, Little))),
    export("writeBigInt64BE", 1, |vm, call| write(vm, call, Format(Signed, 8, Big))),
    export("writeBigInt64LE", 1, |vm, call| write(vm, call, Format(Signed, 8, Little))),
    export("writeBigUInt64BE", 1, |vm, call| write(vm, call, Format(Unsigned, 8, Big))),
    export("writeBigUInt64LE", 1, |vm, call| write(vm, call, Format(Unsigned, 8, Little))),
    export("writeFloatBE", 1, |vm, call| write(vm, call, Format(Float, 4, Big))),
    export("writeFloatLE", 1, |vm, call| write(vm, call, Format(Float, 4, Little))),
    export("writeDoubleBE", 1, |vm, call| write(vm, call, Format(Float, 8, Big))),
    export("writeDoubleLE", 1, |vm, call| write(vm, call, Format(Float, 8, Little))),
    export("writeIntBE", 3, |vm, call| write_sized(vm, call, Signed, Big)),
    export("writeIntLE", 3, |vm, call| write_sized(vm, call, Signed, Little)),
    export("writeUIntBE", 3, |vm, call| write_sized(vm, call, Unsigned, Big)),
    export("writeUIntLE", 3, |vm, call| write_sized(vm, call, Unsigned, Little)),
]);

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Signed,
    Unsigned,
    Float,
}

#[derive(Clone, Copy)]
enum Order {
    Big,
    Little,
}

/// How a number is stored. The size is in bytes, and an integer of eight is a `BigInt`.
#[derive(Clone, Copy)]
struct Format(Class, usize, Order);

fn big_element(class: Class) -> Element {
    if class == Signed { Element::BigInt64 } else { Element::BigUint64 }
}

fn read(vm: &mut Vm, call: Call, Format(class, size, order): Format) -> JsResult<Value> {
    let offset = offset(vm, call.this(), call.arg(0), size)?;
    let place = place(vm, call.this(), offset, size).iter();
    let append = |bits: u64, byte: &std::cell::Cell<u8>| (bits << 8) | u64::from(byte.get());
    let bits = match order {
        Big => place.fold(0, append),
        Little => place.rfold(0, append),
    };
    let unused = 64 - 8 * size;
    match (class, size) {
        (Float, 4) => Ok(Value::foreign_float(f32::from_bits(bits as u32).into())),
        (Float, _) => Ok(Value::foreign_float(f64::from_bits(bits))),
        (_, 8) => big_element(class).decode(vm, bits),
        (Signed, _) => Ok((((bits << unused) as i64) >> unused).into()),
        (Unsigned, _) => Ok(bits.into()),
    }
}

fn write(vm: &mut Vm, call: Call, Format(class, size, order): Format) -> JsResult<Value> {
    let bits = match (class, size) {
        (Float, 4) => (call.arg(0).to_number(vm)? as f32).to_bits().into(),
        (Float, _) => call.arg(0).to_number(vm)?.to_bits(),
        (_, 8) => big_integer_bits(vm, call.arg(0), class)?,
        _ => integer_bits(vm, call.arg(0), class, size)?,
    };
    let offset = offset(vm, call.this(), call.arg(1), size)?;
    TypedArray::require(vm, call.this())?.require_mutable(vm, "Buffer.prototype.write")?;
    for (index, byte) in place(vm, call.this(), offset, size).iter().enumerate() {
        let significance = match order {
            Big => size - 1 - index,
            Little => index,
        };
        byte.set((bits >> (8 * significance)) as u8);
    }
    Ok((offset + size).into())
}

fn read_sized(vm: &mut Vm, call: Call, class: Class, order: Order) -> JsResult<Value> {
    let size = chosen_size(vm, call.arg(0), call.arg(1))?;
    read(vm, call, Format(class, size, order))
}

fn write_sized(vm: &mut Vm, call: Call, class: Class, order: Order) -> JsResult<Value> {
    let size = chosen_size(vm, call.arg(1), call.arg(2))?;
    write(vm, call, Format(class, size, order))
}

/// The argument `byteLength`. The methods that have one also need an offset.
fn chosen_size(vm: &mut Vm, offset: Value, size: Value) -> JsResult<usize> {
    if offset.is_undefined() {
        return Err(refusal(vm, "invalidArgType", "offset", "number", offset));
    }
    match size.as_exact_int() {
        Some(size @ 1..=6) => Ok(size as usize),
        _ => Err(bad_index(vm, "byteLength", size, ">= 1 and <= 6")),
    }
}

fn integer_bits(vm: &mut Vm, value: Value, class: Class, size: usize) -> JsResult<u64> {
    let number = value.to_number(vm)?;
    let power = 8 * size - usize::from(class == Signed);
    let greatest = (1i64 << power) - 1;
    let least = if class == Signed { -greatest - 1 } else { 0 };
    if number < least as f64 || number > greatest as f64 {
        let range = match class {
            _ if size <= 4 => format!(">= {least} and <= {greatest}"),
            Signed => format!(">= -(2 ** {power}) and < 2 ** {power}"),
            _ => format!(">= 0 and < 2 ** {power}"),
        };
        return Err(refusal(vm, "outOfRange", "value", &range, number.into()));
    }
    Ok(number as i64 as u64)
}

fn big_integer_bits(vm: &mut Vm, value: Value, class: Class) -> JsResult<u64> {
    if value.as_bigint().is_none() {
        return Err(vm.type_error("Cannot mix BigInt and other types, use explicit conversions"));
    }
    let bits = big_element(class).encode(vm, value)?;
    if big_element(class).decode(vm, bits)?.same_value(vm, value) {
        return Ok(bits);
    }
    let range = if class == Signed { ">= -(2n ** 63n) and < 2n ** 63n" } else { ">= 0n and < 2n ** 64n" };
    Err(refusal(vm, "outOfRange", "value", range, value))
}

/// The argument `offset`, at which the buffer must have `size` bytes.
fn offset(vm: &mut Vm, buffer: Value, offset: Value, size: usize) -> JsResult<usize> {
    let last = TypedArray::require(vm, buffer)?.bytes(vm).len().checked_sub(size);
    let offset = offset.defined().unwrap_or(Value::int(0));
    let number = offset.as_number().unwrap_or(f64::NAN);
    if number as usize as f64 == number && Some(number as usize) <= last {
        return Ok(number as usize);
    }
    if last.is_none() && number.floor() == number {
        let message = "Attempt to access memory outside buffer bounds";
        return Err(coded_error(vm, ErrorKind::Range, "ERR_BUFFER_OUT_OF_BOUNDS", message));
    }
    Err(bad_index(vm, "offset", offset, &format!(">= 0 and <= {}", last.unwrap_or_default())))
}

fn place(vm: &Vm, buffer: Value, offset: usize, size: usize) -> &Bytes {
    TypedArray::of(buffer).and_then(|buffer| buffer.bytes(vm).get(offset..offset + size)).unwrap_or_default()
}

#[cold]
fn bad_index(vm: &mut Vm, name: &str, value: Value, range: &str) -> Thrown {
    match value.as_number() {
        None => refusal(vm, "invalidArgType", name, "number", value),
        Some(number) if number.floor() != number => refusal(vm, "outOfRange", name, "an integer", value),
        Some(_) => refusal(vm, "outOfRange", name, range, value),
    }
}

/// Throws what the function `maker` of `internal/errors` makes of an argument.
#[cold]
fn refusal(vm: &mut Vm, maker: &'static str, name: &str, expected: &str, value: Value) -> Thrown {
    let error = library::export_of(vm, "internal/errors", maker).and_then(|maker| {
        let arguments = [vm.string(name).into(), vm.string(expected).into(), value];
        maker.call(vm, Value::UNDEFINED, &arguments)
    });
    error.map_or_else(|thrown| thrown, |error| vm.throw(error))
}
