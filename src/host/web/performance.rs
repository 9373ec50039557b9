//! `performance`: the time since an engine was set up, and the way to its marks and measures.

use std::time::{Instant, SystemTime, UNIX_EPOCH};

use crate::host::{Host, library};
use crate::runtime::prelude::*;

/// The module that keeps marks and measures.
const TIMELINE: &str = "internal/performance";

pub(super) static PERFORMANCE: Builtin = Builtin::object().with(&[
    Member::method("now", 0, |vm, _| Ok((uptime(vm) * 1000.0).into())),
    Member::getter("timeOrigin", |vm, _| Ok(time_origin(vm).into())),
    Member::method("mark", 1, |vm, call| library::forward(vm, call, TIMELINE, "mark")),
    Member::method("measure", 1, |vm, call| library::forward(vm, call, TIMELINE, "measure")),
    Member::method("clearMarks", 0, |vm, call| library::forward(vm, call, TIMELINE, "clearMarks")),
    Member::method("clearMeasures", 0, |vm, call| library::forward(vm, call, TIMELINE, "clearMeasures")),
    Member::method("getEntries", 0, |vm, call| library::forward(vm, call, TIMELINE, "getEntries")),
    Member::method("getEntriesByName", 1, |vm, call| library::forward(vm, call, TIMELINE, "getEntriesByName")),
    Member::method("getEntriesByType", 1, |vm, call| library::forward(vm, call, TIMELINE, "getEntriesByType")),
    Member::method("timerify", 1, |vm, call| library::forward(vm, call, TIMELINE, "timerify")),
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
