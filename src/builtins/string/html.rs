//! The methods of Annex B that wrap a string in an HTML tag.

use super::this_string;
use crate::runtime::prelude::*;

/// CreateHTML (ECMA-262, sec-createhtml)
pub fn create(vm: &mut Vm, call: Call, method: &str, tag: &str, attribute: Option<&str>) -> JsResult<Value> {
    let content = this_string(vm, call, method)?;
    let mut html = StringBuilder::new();
    html.push_str(&format!("<{tag}"));
    if let Some(attribute) = attribute {
        html.push_str(&format!(" {attribute}=\""));
        for unit in call.arg(0).to_string(vm)?.chars(vm).iter() {
            if unit == u16::from(b'"') { html.push_str("&quot;") } else { html.push(unit) }
        }
        html.push_str("\"");
    }
    html.push_str(">");
    html.push_string(vm, content);
    html.push_str(&format!("</{tag}>"));
    Ok(html.finish(vm)?.into())
}
