//! `performance`: the time since an engine was set up.

use std::time::{Instant, SystemTime, UNIX_EPOCH};

use crate::host::Host;
use crate::runtime::prelude::*;

pub(super) static PERFORMANCE: Builtin = Builtin::object().with(&[
    Member::method("now", 0, |vm, _| Ok((uptime(vm) * 1000.0).into())),
    Member::getter("timeOrigin", |vm, _| Ok(time_origin(vm).into())),
    Member::tag("Performance"),
]);

/// The moment at which an engine was set up, by two clocks.
#[derive(Clone, Copy)]
pub struct Origin {
    monotonic: Instant,
    calendar: SystemTime,
}

impl Origin {
    pub fn now() -> Origin {
        Origin { monotonic: Instant::now(), calendar: SystemTime::now() }
    }

    fn of(vm: &Vm) -> Option<Origin> {
        Host::of(vm)?.origin
    }
}

/// The seconds since the engine was set up.
pub fn uptime(vm: &Vm) -> f64 {
    Origin::of(vm).map_or(0.0, |origin| origin.monotonic.elapsed().as_secs_f64())
}

/// When the engine was set up, in milliseconds since 1970.
fn time_origin(vm: &Vm) -> f64 {
    let since_epoch = Origin::of(vm).and_then(|origin| origin.calendar.duration_since(UNIX_EPOCH).ok());
    since_epoch.unwrap_or_default().as_micros() as f64 / 1000.0
}
