//! Changing a file's permissions, its owner, its times and its length.

use std::fs::{self, File};
use std::io;
use std::time::UNIX_EPOCH;

use super::descriptors;
use super::failure::failure;
use super::folders::with_path;
use super::options::mode_argument;
use crate::builtins::date::DateValue;
use crate::host::node::arguments::{MAX_SAFE_INTEGER, integer_argument, invalid_type};
use crate::platform::files::attributes::{self, Links, Owner, Times};
use crate::runtime::prelude::*;

/// Runs `work` on the file whose descriptor is the first argument. A failure is thrown as one of `operation`.
pub fn with_open(vm: &Vm, call: Call, operation: &str, work: impl FnOnce(&File) -> io::Result<()>) -> JsResult<Value> {
    let descriptor = descriptors::first_argument(vm, call, operation)?;
    work(&descriptor.file).map_err(|error| failure(vm, &error, operation, &[]))?;
    Ok(Value::UNDEFINED)
}

fn permissions_argument(vm: &Vm, mode: Value) -> JsResult<fs::Permissions> {
    if mode.is_nullish() {
        return Err(invalid_type(vm, mode, "mode", "of type number"));
    }
    Ok(attributes::permissions(mode_argument(vm, mode, 0)?))
}

pub fn change_mode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let permissions = permissions_argument(vm, call.arg(1))?;
    with_path(vm, call, "chmod", |path| fs::set_permissions(path, permissions))?;
    Ok(Value::UNDEFINED)
}

pub fn change_open_mode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let permissions = permissions_argument(vm, call.arg(1))?;
    with_open(vm, call, "fchmod", |file| file.set_permissions(permissions))
}

/// An id of -1 leaves that part as it is.
fn owner_arguments(vm: &Vm, call: Call) -> JsResult<Owner> {
    let id = |value, name| Ok(u32::try_from(integer_argument(vm, value, name, -1..=u32::MAX.into())?).ok());
    Ok(Owner { user: id(call.arg(1), "uid")?, group: id(call.arg(2), "gid")? })
}

pub fn change_owner(vm: &mut Vm, call: Call, links: Links) -> JsResult<Value> {
    let owner = owner_arguments(vm, call)?;
    let operation = if links == Links::Follow { "chown" } else { "lchown" };
    with_path(vm, call, operation, |path| attributes::set_owner(path, links, owner))?;
    Ok(Value::UNDEFINED)
}

pub fn change_open_owner(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let owner = owner_arguments(vm, call)?;
    with_open(vm, call, "fchown", |file| attributes::set_open_owner(file, owner))
}

/// A `Date`, or seconds as a number or a string. A negative number means now.
fn time_argument(vm: &mut Vm, time: Value) -> JsResult<f64> {
    let is_date = time.as_object().is_some_and(|object| object.payload::<DateValue>().is_some());
    let number = if is_date || time.is_number() || time.is_string() { time.to_number(vm)? } else { f64::NAN };
    if !number.is_finite() {
        return Err(invalid_type(vm, time, "time", "an instance of Date or a time in seconds"));
    }
    if time.is_number() && number < 0.0 {
        return Ok(UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64());
    }
    Ok(if is_date { number / 1000.0 } else { number })
}

fn times_arguments(vm: &mut Vm, call: Call) -> JsResult<Times> {
    Ok(Times { accessed: time_argument(vm, call.arg(1))?, modified: time_argument(vm, call.arg(2))? })
}

pub fn change_times(vm: &mut Vm, call: Call, links: Links) -> JsResult<Value> {
    let times = times_arguments(vm, call)?;
    let operation = if links == Links::Follow { "utime" } else { "lutime" };
    with_path(vm, call, operation, |path| attributes::set_times(path, links, times))?;
    Ok(Value::UNDEFINED)
}

pub fn change_open_times(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let times = times_arguments(vm, call)?;
    with_open(vm, call, "futime", |file| attributes::set_open_times(file, times))
}

/// A negative length is zero.
pub fn truncate_open(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let length = call.arg(1).defined().unwrap_or(Value::int(0));
    let length = integer_argument(vm, length, "len", -MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER)?;
    with_open(vm, call, "ftruncate", |file| file.set_len(length.max(0) as u64))
}
