//! From stored bytecode to the code that one engine runs: the linker, sites, tiers and inline caches.

pub mod caches;
mod charges;
pub mod code;
pub mod linked;
mod linker;
pub mod probes;
pub mod site;
pub mod tiers;
