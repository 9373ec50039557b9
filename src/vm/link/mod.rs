//! From stored bytecode to the code that one engine runs: the linker, sites, tiers and inline caches.

pub mod caches;
pub mod code;
pub mod linker;
pub mod probes;
pub mod site;
pub mod tiers;
