//! Conversions between Rust and JS values. Those from JS are strict: nothing is coerced, rounded or wrapped.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;

use self::sealed::ArgumentList;
use super::{Context, Error, Value};
use crate::builtins::object::properties::enumerable_keys;
use crate::runtime::convert::MAX_SAFE_INTEGER;
use crate::runtime::prelude::JsBigInt;
use crate::runtime::value::Value as Raw;

/// A Rust value that can be given to script.
///
/// ```
/// use stampede::{Context, Engine, Error, IntoJs, Value};
///
/// struct Celsius(f64);
///
/// impl IntoJs for Celsius {
///     fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
///         format!("{} °C", self.0).into_js(cx)
///     }
/// }
///
/// let mut engine = Engine::new();
/// engine.set_global("readings", vec![Celsius(20.0), Celsius(21.5)])?;
/// assert_eq!(engine.eval::<String>("readings.join(', ')")?, "20 °C, 21.5 °C");
/// # Ok::<(), Error>(())
/// ```
pub trait IntoJs {
    /// Makes the JS value.
    fn into_js(self, cx: &mut Context) -> Result<Value, Error>;
}

/// A Rust value that can be taken from script.
///
/// ```
/// let mut engine = stampede::Engine::new();
/// assert_eq!(engine.eval::<(u8, Option<String>)>("[1, null]")?, (1, None));
/// assert_eq!(engine.eval::<u8>("1.5").unwrap_err().to_string(), "TypeError: Expected an integer that fits u8, got 1.5");
/// # Ok::<(), stampede::Error>(())
/// ```
pub trait FromJs: Sized {
    /// Reads the JS value, or gives a `TypeError` that says what was expected.
    fn from_js(value: Value, cx: &mut Context) -> Result<Self, Error>;
}

/// The arguments of a call into script: a tuple of up to eight values, or a `Vec`.
pub trait IntoArguments: ArgumentList {}

impl<T: ArgumentList> IntoArguments for T {}

/// It cannot be named from outside, so it is free to change.
mod sealed {
    use super::{Context, Error, Value};

    pub trait ArgumentList {
        /// Converts each in turn.
        fn into_arguments(self, cx: &mut Context) -> Result<Vec<Value>, Error>;
    }
}

impl IntoJs for Value {
    fn into_js(self, _: &mut Context) -> Result<Value, Error> {
        Ok(self)
    }
}

impl IntoJs for &Value {
    fn into_js(self, _: &mut Context) -> Result<Value, Error> {
        Ok(self.clone())
    }
}

impl FromJs for Value {
    fn from_js(value: Value, _: &mut Context) -> Result<Value, Error> {
        Ok(value)
    }
}

/// `undefined`.
impl IntoJs for () {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        Ok(cx.wrap(Raw::UNDEFINED))
    }
}

/// Ignores any value.
impl FromJs for () {
    fn from_js(_: Value, _: &mut Context) -> Result<(), Error> {
        Ok(())
    }
}

macro_rules! primitives {
    ($($type:ty: $expected:literal, $lower:expr, $lift:expr;)*) => {$(
        impl IntoJs for $type {
            fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
                Ok(cx.wrap($lower(self)))
            }
        }

        impl FromJs for $type {
            fn from_js(value: Value, cx: &mut Context) -> Result<$type, Error> {
                let value = cx.unwrap(&value)?;
                $lift(value).ok_or_else(|| cx.mismatch($expected, value))
            }
        }
    )*};
}

primitives! {
    bool: "a boolean", Raw::bool, Raw::as_bool;
    f64: "a number", number, Raw::as_number;
    f32: "a number", |x: f32| number(x.into()), |value: Raw| value.as_number().map(|x| x as f32);
}

fn number(x: f64) -> Raw {
    if x.is_nan() { Raw::foreign_float(x) } else { Raw::number(x) }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        /// A number; or a BigInt, if no number holds it exactly.
        impl IntoJs for $type {
            fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
                match (self as f64).abs() <= MAX_SAFE_INTEGER as f64 {
                    true => (self as f64).into_js(cx),
                    false => cx.produce(|vm| JsBigInt::new(vm, self).map(Raw::from)),
                }
            }
        }

        /// From a whole number or a BigInt.
        impl FromJs for $type {
            fn from_js(value: Value, cx: &mut Context) -> Result<$type, Error> {
                let value = cx.unwrap(&value)?;
                let fitted = match value.as_bigint() {
                    Some(big) => <$type>::try_from(big.to_big()).ok(),
                    None => value.as_number().filter(|x| x.fract() == 0.0).and_then(num_traits::cast),
                };
                fitted.ok_or_else(|| cx.mismatch(concat!("an integer that fits ", stringify!($type)), value))
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl IntoJs for &str {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        cx.produce(|vm| {
            vm.check_string_length(self.len())?;
            vm.reserve(self.len())?;
            Ok(vm.string(self).into())
        })
    }
}

impl IntoJs for String {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        self.as_str().into_js(cx)
    }
}

/// Each lone surrogate becomes U+FFFD.
impl FromJs for String {
    fn from_js(value: Value, cx: &mut Context) -> Result<String, Error> {
        let value = cx.unwrap(&value)?;
        let string = value.as_string().ok_or_else(|| cx.mismatch("a string", value))?;
        cx.attempt(|vm| vm.reserve(string.len()).map(|()| string.to_rust(vm)))
    }
}

/// `None` is `null`.
impl<T: IntoJs> IntoJs for Option<T> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        match self {
            Some(value) => value.into_js(cx),
            None => Ok(cx.wrap(Raw::NULL)),
        }
    }
}

/// `null` and `undefined` are `None`, and so is a missing argument.
impl<T: FromJs> FromJs for Option<T> {
    fn from_js(value: Value, cx: &mut Context) -> Result<Option<T>, Error> {
        if cx.unwrap(&value)?.is_nullish() { Ok(None) } else { T::from_js(value, cx).map(Some) }
    }
}

/// An `Err` is thrown: an [`Error`] as what it describes, and any other as a JS `Error` with its text.
impl<T: IntoJs, E: Into<Box<dyn std::error::Error>>> IntoJs for Result<T, E> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        let adopt = |error: E| error.into().downcast().map_or_else(|other| Error::new(other.to_string()), |own| *own);
        self.map_err(adopt)?.into_js(cx)
    }
}

impl<T: IntoJs> IntoJs for Vec<T> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        let array = cx.vm.new_array(&[]).object();
        let handle = cx.wrap(array.into());
        for (index, item) in self.into_iter().enumerate() {
            let item = item.into_js(cx)?;
            let item = cx.unwrap(&item)?;
            cx.attempt(|vm| array.create_data_property_or_throw(vm, index, item))?;
        }
        Ok(handle)
    }
}

impl<T: FromJs> FromJs for Vec<T> {
    fn from_js(value: Value, cx: &mut Context) -> Result<Vec<T>, Error> {
        let length = array_length(&value, cx)?;
        cx.attempt(|vm| vm.reserve(length.saturating_mul(size_of::<T>())))?;
        (0..length).map(|index| cx.get(&value, index)).collect()
    }
}

fn array_length(value: &Value, cx: &mut Context) -> Result<usize, Error> {
    let raw = cx.unwrap(value)?;
    if cx.attempt(|vm| raw.is_array(vm))? { cx.get(value, "length") } else { Err(cx.mismatch("an array", raw)) }
}

impl<T: IntoJs> ArgumentList for Vec<T> {
    fn into_arguments(self, cx: &mut Context) -> Result<Vec<Value>, Error> {
        self.into_iter().map(|item| item.into_js(cx)).collect()
    }
}

impl ArgumentList for () {
    fn into_arguments(self, _: &mut Context) -> Result<Vec<Value>, Error> {
        Ok(Vec::new())
    }
}

fn record(entries: impl IntoIterator<Item = (impl IntoJs, impl IntoJs)>, cx: &mut Context) -> Result<Value, Error> {
    let object = cx.vm.new_object();
    let handle = cx.wrap(object.into());
    for (key, value) in entries {
        let key = key.into_js(cx)?;
        let key = cx.unwrap(&key)?;
        let value = value.into_js(cx)?;
        let value = cx.unwrap(&value)?;
        cx.attempt(|vm| key.to_key(vm).and_then(|key| object.create_data_property_or_throw(vm, key, value)))?;
    }
    Ok(handle)
}

fn entries<T: FromJs, Map: FromIterator<(String, T)>>(value: Value, cx: &mut Context) -> Result<Map, Error> {
    let raw = cx.unwrap(&value)?;
    let object = raw.as_object().ok_or_else(|| cx.mismatch("an object", raw))?;
    let keys: Vec<Value> = cx.attempt(|vm| {
        let keys = enumerable_keys(vm, object)?;
        Ok(keys.iter().map(|key| Value(vm.root(key.to_value(vm)))).collect())
    })?;
    keys.iter().map(|key| Ok((String::from_js(key.clone(), cx)?, cx.get(&value, key)?))).collect()
}

/// A plain object.
impl<K: IntoJs, T: IntoJs, S> IntoJs for HashMap<K, T, S> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        record(self, cx)
    }
}

/// A plain object.
impl<K: IntoJs, T: IntoJs> IntoJs for BTreeMap<K, T> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        record(self, cx)
    }
}

/// What `Object.entries` gives.
impl<T: FromJs, S: BuildHasher + Default> FromJs for HashMap<String, T, S> {
    fn from_js(value: Value, cx: &mut Context) -> Result<Self, Error> {
        entries(value, cx)
    }
}

/// What `Object.entries` gives.
impl<T: FromJs> FromJs for BTreeMap<String, T> {
    fn from_js(value: Value, cx: &mut Context) -> Result<Self, Error> {
        entries(value, cx)
    }
}

macro_rules! tuples {
    ($(($($type:ident $index:tt)*))*) => {$(
        impl<$($type: IntoJs),*> ArgumentList for ($($type,)*) {
            fn into_arguments(self, cx: &mut Context) -> Result<Vec<Value>, Error> {
                Ok(vec![$(self.$index.into_js(cx)?),*])
            }
        }

        /// An array.
        impl<$($type: IntoJs),*> IntoJs for ($($type,)*) {
            fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
                self.into_arguments(cx)?.into_js(cx)
            }
        }

        /// The first elements of an array.
        impl<$($type: FromJs),*> FromJs for ($($type,)*) {
            fn from_js(value: Value, cx: &mut Context) -> Result<Self, Error> {
                array_length(&value, cx)?;
                Ok(($(cx.get::<$type>(&value, $index)?,)*))
            }
        }
    )*};
}

tuples! {
    (A 0)
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}
