//! `native/callers`: where in the user's code the library was called from.

use crate::host::{record, string};
use crate::runtime::prelude::*;

pub(super) static MODULE: Builtin = Builtin::object()
    .with(&[Member::method("callSites", 1, call_sites), Member::method("callingLine", 0, calling_line)]);

/// A minified source is one long line. No more than this many bytes are given on each side of a call.
const MARGIN: usize = 500;

/// `callSites(count)`: the innermost calls that are not the library's, as `util.getCallSites` describes them.
fn call_sites(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let count = call.arg(0).to_number(vm)? as usize;
    let records = List::new(vm);
    for activation in vm.activations() {
        if records.len() >= count {
            break;
        }
        let Some(site) = activation.site.filter(|site| !site.is_in_library()) else { continue };
        let name = activation.callee.peek(vm, keys::NAME).and_then(Value::as_string).unwrap_or(JsStr::EMPTY);
        let (line, column) = site.line_and_column();
        let properties = [
            ("functionName", name.into()),
            ("scriptName", vm.string(&site.code.function.source.name).into()),
            ("lineNumber", Value::number(line.into())),
            ("columnNumber", Value::number(column.into())),
        ];
        records.push(vm, Value::from(record(vm, properties)));
    }
    Ok(vm.new_array(records.as_slice(vm)).into())
}

/// `callingLine()`: the text `before` and `after` the place of the user's innermost call, as far as it is on one line.
fn calling_line(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let site = vm.users_site();
    let parts =
        site.as_ref().and_then(|site| site.code.function.source.text.split_at_checked(site.position() as usize));
    let (before, after) = parts.unwrap_or_default();
    let before = &before[before.floor_char_boundary(before.len().saturating_sub(MARGIN))..];
    let after = &after[..after.floor_char_boundary(MARGIN)];
    let before = string(vm, before.rsplit(['\n', '\r']).next().unwrap_or_default())?;
    let after = string(vm, after.split(['\n', '\r']).next().unwrap_or_default())?;
    Ok(record(vm, [("before", before), ("after", after)]).into())
}
