//! The report of a census: which opcodes and handlers ran, and which ran one after the other.

use std::collections::HashMap;

use crate::vm::census::Census;
use crate::vm::dispatch::{HandlerId, handler_name};

/// How many rows each table has.
const ROWS: usize = 60;

pub fn opcodes(census: &Census) -> String {
    let handlers = || (0..).map(HandlerId).zip(census.handlers.iter().map(|count| count.get()));
    let mut opcodes = HashMap::new();
    for (handler, count) in handlers() {
        handler
            .parts()
            .for_each(|part| *opcodes.entry(part.form().info().opcode.info().name.to_owned()).or_default() += count);
    }
    let dispatches = handlers().map(|(_, count)| count).sum();
    let pair = |(&(first, second), &count)| (format!("{}, {}", handler_name(first), handler_name(second)), count);
    [
        table("opcodes, of all instructions", opcodes.values().sum(), opcodes.into_iter()),
        table(
            "handlers, of all dispatches",
            dispatches,
            handlers().map(|(id, count)| (handler_name(id).to_owned(), count)),
        ),
        table("pairs of handlers, of all dispatches", dispatches, census.pairs.borrow().iter().map(pair)),
    ]
    .join("\n")
}

fn table(title: &str, total: u64, rows: impl Iterator<Item = (String, u64)>) -> String {
    let mut rows: Vec<_> = rows.filter(|&(_, count)| count > 0).collect();
    rows.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    let line =
        |(name, count): &(String, u64)| format!("{count:>14} {:>6.2}%  {name}\n", 100.0 * *count as f64 / total as f64);
    format!("{total:>14} {title}\n{}", rows.iter().take(ROWS).map(line).collect::<String>())
}
