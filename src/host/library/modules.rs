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
    script!("internal/errors"),
    script!("internal/types"),
    script!("internal/validators"),
    ("native/inspect", Module::Native(&inspect::MODULE)),
    ("native/timers", Module::Native(&timers::MODULE)),
    ("native/types", Module::Native(&types::MODULE)),
    ("native/web", Module::Native(&web::MODULE)),
];

#[cfg(feature = "node")]
const NODE: &[(&str, Module)] = &[
    script!("events"),
    ("fs", Module::Native(&node::fs::MODULE)),
    script!("module"),
    ("native/module", Module::Native(&node::commonjs::NATIVE)),
    ("native/vm", Module::Native(&node::contexts::NATIVE)),
    ("path", Module::Native(&node::path::MODULE)),
    ("process", Module::Native(&node::process::PROCESS)),
    ("url", Module::Native(&node::url::MODULE)),
    script!("util"),
    script!("vm"),
];
