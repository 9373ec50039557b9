//! Type conversion (ECMA-262, sec-type-conversion).

use std::cell::Cell;

use super::object::Wrapper;
use super::prelude::*;
use super::value::Unpacked;
use crate::platform::processor::truncate;
use crate::text::number;

pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    Default,
    Number,
    String,
}

/// ToInt32 of a number.
#[inline(always)]
pub fn to_int32(x: f64) -> i32 {
    let truncated = truncate(x);
    if truncated != i64::MIN {
        return truncated as i32;
    }
    std::hint::cold_path();
    // The number is at least 2^63, so it is its 53 bits shifted left; NaN and the infinities shift everything out.
    let bits = x.to_bits();
    let low = (bits as u32).checked_shl(((bits >> 52) as u32 & 0x7ff).wrapping_sub(1075)).unwrap_or(0) as i32;
    if x < 0.0 { low.wrapping_neg() } else { low }
}

impl Value {
    #[inline]
    pub fn to_primitive(self, vm: &mut Vm, hint: Hint) -> JsResult<Value> {
        self.as_object().map_or(Ok(self), |object| object.to_primitive(vm, hint))
    }

    #[inline]
    pub fn to_number(self, vm: &mut Vm) -> JsResult<f64> {
        self.as_number().map_or_else(|| self.to_number_slowly(vm), Ok)
    }

    fn to_number_slowly(self, vm: &mut Vm) -> JsResult<f64> {
        match self.unpack() {
            Unpacked::Undefined => Ok(f64::NAN),
            Unpacked::Null => Ok(0.0),
            Unpacked::Bool(truth) => Ok(u8::from(truth).into()),
            Unpacked::Number(x) => Ok(x),
            Unpacked::String(string) => Ok(number::string_to_number(string.chars(vm))),
            Unpacked::Symbol(_) => Err(vm.type_error("Cannot convert a Symbol value to a number")),
            Unpacked::BigInt(_) => Err(vm.type_error("Cannot convert a BigInt value to a number")),
            Unpacked::Object(object) => object.to_primitive(vm, Hint::Number)?.to_number(vm),
        }
    }

    /// A number or a BigInt.
    #[inline]
    pub fn to_numeric(self, vm: &mut Vm) -> JsResult<Value> {
        if self.is_number() || self.as_bigint().is_some() {
            return Ok(self);
        }
        let primitive = self.to_primitive(vm, Hint::Number)?;
        if primitive.as_bigint().is_some() { Ok(primitive) } else { primitive.to_number(vm).map(Value::number) }
    }

    /// Never NaN or -0.
    #[inline]
    pub fn to_integer_or_infinity(self, vm: &mut Vm) -> JsResult<f64> {
        if let Some(n) = self.as_int() {
            return Ok(n.into());
        }
        let x = self.to_number(vm)?;
        Ok(if x.is_nan() { 0.0 } else { x.trunc() + 0.0 })
    }

    #[inline]
    pub fn to_int32(self, vm: &mut Vm) -> JsResult<i32> {
        self.as_int().map_or_else(|| self.to_number(vm).map(to_int32), Ok)
    }

    #[inline]
    pub fn to_uint32(self, vm: &mut Vm) -> JsResult<u32> {
        self.to_int32(vm).map(|n| n as u32)
    }

    #[inline]
    pub fn to_length(self, vm: &mut Vm) -> JsResult<u64> {
        self.to_clamped_index(vm, MAX_SAFE_INTEGER)
    }

    /// ToIndex. `what` names the number in the `RangeError`, as in "Invalid array buffer length".
    pub fn to_index(self, vm: &mut Vm, what: &str) -> JsResult<u64> {
        let index = self.to_integer_or_infinity(vm)?;
        let valid = (0.0..=MAX_SAFE_INTEGER as f64).contains(&index);
        if valid { Ok(index as u64) } else { Err(vm.range_error(format!("Invalid {what}"))) }
    }

    /// The integer, clamped to `0..=length`.
    #[inline]
    pub fn to_clamped_index(self, vm: &mut Vm, length: u64) -> JsResult<u64> {
        Ok((self.to_signed(vm)?.max(0) as u64).min(length))
    }

    /// A bound of `slice` and its kin: counted from the end if negative, clamped to `0..=length`, and `default` for
    /// `undefined`.
    #[inline]
    pub fn to_relative_bound(self, vm: &mut Vm, length: u64, default: u64) -> JsResult<u64> {
        if self.is_undefined() {
            return Ok(default);
        }
        let bound = self.to_signed(vm)?;
        Ok(if bound < 0 { length.saturating_add_signed(bound) } else { (bound as u64).min(length) })
    }

    /// The index of `at` and `with`: counted from the end if negative, and `None` if out of range.
    pub fn to_relative_index(self, vm: &mut Vm, length: u64) -> JsResult<Option<u64>> {
        let index = self.to_signed(vm)?;
        let index = if index < 0 { length.checked_add_signed(index) } else { Some(index as u64) };
        Ok(index.filter(|&index| index < length))
    }

    /// ToIntegerOrInfinity, saturated.
    #[inline]
    fn to_signed(self, vm: &mut Vm) -> JsResult<i64> {
        self.as_int().map_or_else(|| Ok(self.to_number(vm)? as i64), |n| Ok(n.into()))
    }

    pub fn to_bigint(self, vm: &mut Vm) -> JsResult<JsBigInt> {
        let primitive = self.to_primitive(vm, Hint::Number)?;
        let failure = |vm: &Vm| format!("Cannot convert {} to a BigInt", primitive.describe(vm));
        match primitive.unpack() {
            Unpacked::BigInt(number) => Ok(number),
            Unpacked::Bool(truth) => Ok(JsBigInt::from_word(vm, truth.into())),
            Unpacked::String(string) => JsBigInt::parse(vm, string)?.ok_or_else(|| vm.syntax_error(failure(vm))),
            _ => Err(vm.type_error(failure(vm))),
        }
    }

    #[inline]
    pub fn to_string(self, vm: &mut Vm) -> JsResult<JsStr> {
        self.as_string().map_or_else(|| self.to_string_slowly(vm), Ok)
    }

    #[inline(never)]
    fn to_string_slowly(self, vm: &mut Vm) -> JsResult<JsStr> {
        if let Some(n) = self.as_int() {
            return Ok(vm.integer_to_string(n.into()));
        }
        let primitive = self.to_primitive(vm, Hint::String)?;
        if let Some(number) = primitive.as_bigint() {
            return number.to_text(vm, 10);
        }
        primitive.primitive_to_string(vm).ok_or_else(|| vm.type_error("Cannot convert a Symbol value to a string"))
    }

    /// ToString, or `None` for a symbol or an object.
    pub fn primitive_to_string(self, vm: &Vm) -> Option<JsStr> {
        if let Some(n) = self.as_int() {
            return Some(vm.integer_to_string(n.into()));
        }
        Some(match self.unpack() {
            Unpacked::Undefined => keys::strings::UNDEFINED,
            Unpacked::Null => keys::strings::NULL,
            Unpacked::Bool(true) => keys::strings::TRUE,
            Unpacked::Bool(false) => keys::strings::FALSE,
            Unpacked::Number(x) => vm.string(number::number_to_string(x, &mut number::NumberBuffer::default())),
            Unpacked::String(string) => string,
            // The conversion fails only when a limit has stopped the script.
            Unpacked::BigInt(number) => number.to_text(vm, 10).unwrap_or(JsStr::EMPTY),
            Unpacked::Symbol(_) | Unpacked::Object(_) => return None,
        })
    }

    /// ToPropertyKey.
    #[inline]
    pub fn to_key(self, vm: &mut Vm) -> JsResult<Key> {
        Ok(self.to_primitive(vm, Hint::String)?.primitive_to_key(vm))
    }

    /// ToPropertyKey of anything but an object.
    #[inline]
    pub fn primitive_to_key(self, vm: &Vm) -> Key {
        match (self.as_exact_int(), self.as_symbol()) {
            (Some(index @ 0..), _) => Key::index(index as u32),
            (_, Some(symbol)) => symbol.into(),
            _ => self.as_string().or_else(|| self.primitive_to_string(vm)).unwrap_or(JsStr::EMPTY).key(vm),
        }
    }

    #[inline]
    pub fn to_object(self, vm: &Vm) -> JsResult<Object> {
        self.as_object().map_or_else(|| Wrapper::around(vm, self), Ok)
    }
}

impl Object {
    pub fn to_primitive(self, vm: &mut Vm, hint: Hint) -> JsResult<Value> {
        let Some(method) = Value::from(self).get_method(vm, keys::SYMBOL_TO_PRIMITIVE)? else {
            return self.ordinary_to_primitive(vm, hint);
        };
        let name = match hint {
            Hint::Default => keys::strings::DEFAULT,
            Hint::Number => keys::strings::NUMBER,
            Hint::String => keys::strings::STRING,
        };
        let result = method.call(vm, self.into(), &[name.into()])?;
        if result.is_object() { Err(not_primitive(vm)) } else { Ok(result) }
    }

    pub fn ordinary_to_primitive(self, vm: &mut Vm, hint: Hint) -> JsResult<Value> {
        let order =
            if hint == Hint::String { [keys::TO_STRING, keys::VALUE_OF] } else { [keys::VALUE_OF, keys::TO_STRING] };
        for name in order {
            if let Some(method) = self.get(vm, name)?.as_callable() {
                let result = method.call(vm, self.into(), &[])?;
                if !result.is_object() {
                    return Ok(result);
                }
            }
        }
        Err(not_primitive(vm))
    }
}

fn not_primitive(vm: &Vm) -> Thrown {
    vm.type_error("Cannot convert object to primitive value")
}

/// The strings of the integers converted lately. Each collection empties it.
pub struct IntegerStrings([Cell<(i64, JsStr)>; IntegerStrings::SIZE]);

impl IntegerStrings {
    const SIZE: usize = 128;

    pub fn new() -> IntegerStrings {
        IntegerStrings(std::array::from_fn(|_| Cell::new((0, JsStr::character(b'0')))))
    }
}

impl Vm {
    pub fn integer_to_string(&self, n: i64) -> JsStr {
        let entry = &self.tables.integer_strings.0[n as usize % IntegerStrings::SIZE];
        if entry.get().0 != n {
            entry.set((n, self.string_from(Chars::Latin1(itoa::Buffer::new().format(n).as_bytes()))));
        }
        entry.get().1
    }
}
