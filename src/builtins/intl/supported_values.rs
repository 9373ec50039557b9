//! `Intl.supportedValuesOf` (ECMA-402, sec-intl.supportedvaluesof)

use super::record::string_array;
use crate::runtime::prelude::*;
use crate::text::date::primary_identifiers;
use crate::text::intl::Named;
use crate::text::intl::date_time::Calendar;
use crate::text::intl::locale::{COLLATIONS, NumberingSystem};
use crate::text::intl::number::{Currency, SANCTIONED_UNITS};

pub fn supported_values_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let key = call.arg(0).to_string(vm)?;
    let is = |name| key.chars(vm).eq_str(name);
    Ok(if is("calendar") {
        string_array(vm, Calendar::NAMES.iter().map(|(_, name)| name))
    } else if is("collation") {
        string_array(vm, COLLATIONS)
    } else if is("currency") {
        string_array(vm, Currency::known_codes())
    } else if is("numberingSystem") {
        string_array(vm, NumberingSystem::all().map(NumberingSystem::name))
    } else if is("timeZone") {
        string_array(vm, primary_identifiers())
    } else if is("unit") {
        string_array(vm, SANCTIONED_UNITS)
    } else {
        return Err(vm.range_error(format!("Invalid key: {}", Value::from(key).describe(vm))));
    })
}
