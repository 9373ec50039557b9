//! The table of the host's modules.

use super::{Module, types};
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
    script!("internal/blob"),
    script!("internal/crypto/subtle"),
    script!("internal/dom_exception"),
    script!("internal/errors"),
    script!("internal/event_target"),
    script!("internal/objects"),
    script!("internal/types"),
    script!("internal/validators"),
    ("native/crypto", Module::Native(&web::crypto::MODULE)),
    ("native/inspect", Module::Native(&inspect::MODULE)),
    ("native/timers", Module::Native(&timers::MODULE)),
    ("native/types", Module::Native(&types::MODULE)),
    ("native/web", Module::Native(&web::MODULE)),
];

#[cfg(feature = "node")]
const NODE: &[(&str, Module)] = &[
    script!("buffer"),
    script!("crypto"),
    script!("events"),
    ("fs", Module::Native(&node::fs::MODULE)),
    script!("internal/buffer/methods"),
    script!("internal/crypto/derive"),
    script!("internal/crypto/hash"),
    script!("internal/crypto/random"),
    script!("internal/event_waiting"),
    script!("internal/path/common"),
    script!("internal/path/glob"),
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
    script!("internal/url/legacy"),
    script!("internal/url/resolve"),
    script!("internal/zlib/constants"),
    script!("internal/zlib/engine"),
    script!("internal/zlib/streams"),
    ("module", Module::Native(&node::commonjs::MODULE)),
    ("native/buffer", Module::Native(&node::buffer::MODULE)),
    ("native/url", Module::Native(&node::url::MODULE)),
    ("native/zlib", Module::Native(&node::zlib::MODULE)),
    script!("path"),
    script!("path/posix"),
    script!("path/win32"),
    ("process", Module::Native(&node::process::PROCESS)),
    script!("punycode"),
    script!("querystring"),
    script!("stream"),
    script!("stream/consumers"),
    script!("stream/promises"),
    script!("string_decoder"),
    script!("url"),
    script!("util"),
    script!("zlib"),
];
