//! `Temporal.Now` (ECMA-262, sec-temporal-now-object), which has the clock and the zone that `Date` has.

use temporal_rs::{Instant, ZonedDateTime};

use super::convert::{IntoValue, OrThrow};
use super::instant::from_time_value;
use super::time_zone::{Zones, identifier, system_time_zone, to_time_zone};
use crate::builtins::date::now;
use crate::runtime::prelude::*;

pub static NOW: Builtin = Builtin::object().with(&[
    Member::method("instant", 0, |vm, _| from_time_value(vm, now())),
    Member::method("timeZoneId", 0, |vm, _| identifier(&system_time_zone(vm)).into_value(vm)),
    Member::method("plainDateTimeISO", 0, |vm, call| zoned_now(vm, call)?.to_plain_date_time().into_value(vm)),
    Member::method("zonedDateTimeISO", 0, |vm, call| zoned_now(vm, call)?.into_value(vm)),
    Member::method("plainDateISO", 0, |vm, call| zoned_now(vm, call)?.to_plain_date().into_value(vm)),
    Member::method("plainTimeISO", 0, |vm, call| zoned_now(vm, call)?.to_plain_time().into_value(vm)),
    Member::tag("Temporal.Now"),
]);

/// The present, in the zone that the first argument names or else the system's.
fn zoned_now(vm: &Vm, call: Call) -> JsResult<ZonedDateTime> {
    let zone = match call.arg(0).defined() {
        Some(zone) => to_time_zone(vm, zone)?,
        None => system_time_zone(vm),
    };
    let instant = Instant::from_epoch_milliseconds(now() as i64).or_throw(vm)?;
    instant.to_zoned_date_time_iso_with_provider(zone, &Zones).or_throw(vm)
}
