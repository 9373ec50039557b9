//! Conversions for types that serde knows, by way of JSON text.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use super::{Context, Error, FromJs, IntoJs, Value};
use crate::builtins::json;
use crate::runtime::function::Native;
use crate::runtime::prelude::ToKey;

/// Converts with serde, in either direction. It needs the `serde` feature.
///
/// The mapping is JSON's: script gets what `JSON.parse` would make of the Rust value, and Rust reads what
/// `JSON.stringify` would write, so `toJSON` is called, and a cycle or a BigInt is a `TypeError`. A finite number keeps
/// its value exactly, though Rust reads `-0` as `0`.
///
/// ```
/// use stampede::{Engine, Serde};
///
/// let mut engine = Engine::new();
/// engine.set_global("order", Serde(serde_json::json!({ "prices": [2, 3] })))?;
/// let Serde(doubled): Serde<Vec<u32>> = engine.eval("order.prices.map(price => 2 * price)")?;
/// assert_eq!(doubled, [4, 6]);
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> IntoJs for Serde<T> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        let text = serde_json::to_string(&self.0).map_err(refusal)?.into_js(cx)?;
        let text = cx.unwrap(&text)?;
        cx.produce(|vm| text.to_string(vm).and_then(|text| json::parse_text(vm, text)))
    }
}

impl<T: DeserializeOwned> FromJs for Serde<T> {
    fn from_js(value: Value, cx: &mut Context) -> Result<Serde<T>, Error> {
        let value = cx.unwrap(&value)?;
        let text: Option<String> = cx.produce(|vm| {
            // Script may have replaced the global function.
            let stringify = Native::new("stringify".key(vm), 1, json::stringify).into_object(vm);
            stringify.call(vm, value, &[value])
        })?;
        serde_json::from_str(text.as_deref().unwrap_or("null")).map(Serde).map_err(refusal)
    }
}

/// The error without its position, which is in text that the embedder never sees.
fn refusal(error: serde_json::Error) -> Error {
    let (message, position) = (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
    Error::type_error(message.strip_suffix(&position).unwrap_or(&message))
}
