//! The table of the host's modules.

use super::{Module, callers, types};
#[cfg(feature = "node")]
use crate::host::node;
use crate::host::{inspect, timers, web};

/// The entry for the file of this name in `js/`.
macro_rules! script {
    ($name:literal) => {
        ($name, Module::Script(include_str!(concat!("js/", $name, ".js"))))
    };
}

pub(super) static MODULES: &[&[(&str, Module)]] = &[
    WEB,
    #[cfg(feature = "node")]
    NODE,
];

/// What the web's globals are made of. These require nothing of node's.
const WEB: &[(&str, Module)] = &[
    script!("internal/abort"),
    script!("internal/absent"),
    script!("internal/dom_exception"),
    script!("internal/errors"),
    script!("internal/event_target"),
    script!("internal/objects"),
    script!("internal/performance"),
    script!("internal/types"),
    script!("internal/validators"),
    ("native/callers", Module::Native(&callers::MODULE)),
    ("native/inspect", Module::Native(&inspect::MODULE)),
    ("native/timers", Module::Native(&timers::MODULE)),
    ("native/types", Module::Native(&types::MODULE)),
    ("native/web", Module::Native(&web::MODULE)),
];

#[cfg(feature = "node")]
const NODE: &[(&str, Module)] = &[
    script!("assert"),
    script!("assert/strict"),
    script!("cluster"),
    script!("dgram"),
    script!("diagnostics_channel"),
    script!("dns"),
    script!("dns/promises"),
    script!("domain"),
    script!("events"),
    ("fs", Module::Native(&node::fs::MODULE)),
    script!("http"),
    script!("http2"),
    script!("https"),
    script!("inspector"),
    script!("inspector/promises"),
    script!("internal/assert/equality"),
    script!("internal/assert/error"),
    script!("internal/assert/exceptions"),
    script!("internal/assert/messages"),
    script!("internal/event_waiting"),
    script!("internal/queue"),
    script!("internal/readline/cursor"),
    script!("internal/readline/editor"),
    script!("internal/readline/interface"),
    script!("internal/readline/keys"),
    script!("internal/stream/base"),
    script!("internal/stream/compose"),
    script!("internal/stream/duplex"),
    script!("internal/stream/iteration"),
    script!("internal/stream/lifetime"),
    script!("internal/stream/operators"),
    script!("internal/stream/pipe"),
    script!("internal/stream/pipeline"),
    script!("internal/stream/readable"),
    script!("internal/stream/status"),
    script!("internal/stream/writable"),
    script!("internal/test/context"),
    script!("internal/test/harness"),
    script!("internal/test/mock"),
    script!("internal/test/mock_timers"),
    script!("internal/test/report"),
    script!("internal/test/tree"),
    script!("internal/util/colors"),
    script!("internal/util/diff"),
    script!("internal/util/parse_args"),
    script!("internal/util/parse_env"),
    ("module", Module::Native(&node::commonjs::MODULE)),
    script!("net"),
    ("path", Module::Native(&node::path::MODULE)),
    script!("perf_hooks"),
    ("process", Module::Native(&node::process::PROCESS)),
    script!("readline"),
    script!("readline/promises"),
    script!("repl"),
    script!("stream"),
    script!("stream/consumers"),
    script!("stream/promises"),
    script!("stream/web"),
    script!("sys"),
    script!("test"),
    script!("timers"),
    script!("timers/promises"),
    script!("tls"),
    script!("trace_events"),
    ("url", Module::Native(&node::url::MODULE)),
    script!("util"),
    script!("util/types"),
    script!("v8"),
    script!("wasi"),
    script!("worker_threads"),
];
