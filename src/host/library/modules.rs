//! The table of the host's modules.

use super::{Module, types};
#[cfg(feature = "node")]
use crate::host::{console, event_loop, node};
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
    script!("internal/dom_exception"),
    script!("internal/errors"),
    script!("internal/event_target"),
    script!("internal/objects"),
    script!("internal/types"),
    script!("internal/validators"),
    ("native/inspect", Module::Native(&inspect::MODULE)),
    ("native/timers", Module::Native(&timers::MODULE)),
    ("native/types", Module::Native(&types::MODULE)),
    ("native/web", Module::Native(&web::MODULE)),
];

#[cfg(feature = "node")]
const NODE: &[(&str, Module)] = &[
    script!("async_hooks"),
    script!("buffer"),
    script!("child_process"),
    ("console", Module::Native(&console::CONSOLE)),
    script!("constants"),
    script!("events"),
    script!("fs"),
    script!("fs/promises"),
    script!("internal/buffer/methods"),
    script!("internal/child_process/child"),
    script!("internal/child_process/options"),
    script!("internal/child_process/sync"),
    script!("internal/console"),
    script!("internal/event_waiting"),
    script!("internal/fs/callbacks"),
    script!("internal/fs/copy"),
    script!("internal/fs/dir"),
    script!("internal/fs/file_handle"),
    script!("internal/fs/glob"),
    script!("internal/fs/lazy_streams"),
    script!("internal/fs/streams"),
    script!("internal/fs/sync"),
    script!("internal/fs/watch"),
    script!("internal/lazy"),
    script!("internal/navigator"),
    script!("internal/pipes"),
    script!("internal/process/events"),
    script!("internal/process/extras"),
    script!("internal/process/stdio"),
    script!("internal/queue"),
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
    script!("internal/system_errors"),
    script!("module"),
    ("native/buffer", Module::Native(&node::buffer::MODULE)),
    ("native/children", Module::Native(&node::children::MODULE)),
    ("native/console", Module::Native(&console::MODULE)),
    ("native/fs", Module::Native(&node::fs::MODULE)),
    ("native/io", Module::Native(&node::fs::descriptors::MODULE)),
    ("native/loop", Module::Native(&event_loop::outside::MODULE)),
    ("native/module", Module::Native(&node::commonjs::NATIVE)),
    ("native/os", Module::Native(&node::os::MODULE)),
    ("native/process", Module::Native(&node::process::MODULE)),
    ("native/signals", Module::Native(&node::signals::MODULE)),
    ("native/stdio", Module::Native(&node::stdio::MODULE)),
    ("native/vm", Module::Native(&node::contexts::NATIVE)),
    script!("os"),
    ("path", Module::Native(&node::path::MODULE)),
    ("process", Module::Native(&node::process::PROCESS)),
    script!("stream"),
    script!("stream/consumers"),
    script!("stream/promises"),
    script!("string_decoder"),
    script!("tty"),
    ("url", Module::Native(&node::url::MODULE)),
    script!("util"),
    script!("vm"),
];
