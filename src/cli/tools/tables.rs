//! Profiles as tables, for people to read.

use std::cmp::Reverse;
use std::time::Duration;

use stampede::{FunctionProfile, OpcodeCount, OpcodeProfile};

use crate::names;

const ROWS: usize = 40;

fn percent(part: u64, whole: u64) -> String {
    format!("{:.2}%", 100.0 * part as f64 / whole.max(1) as f64)
}

fn table(heading: String, rows: impl ExactSizeIterator<Item = String>) -> String {
    let rest = rows.len().checked_sub(ROWS).filter(|&rest| rest > 0).map(|rest| format!("{:>14}  {rest} more", "..."));
    [heading].into_iter().chain(rows.take(ROWS)).chain(rest).map(|line| line + "\n").collect()
}

fn hit_rate(opcode: &OpcodeCount) -> String {
    opcode.misses.map_or_else(|| "-".to_owned(), |misses| percent(opcode.count.saturating_sub(misses), opcode.count))
}

pub fn opcodes(profile: &OpcodeProfile) -> String {
    let instructions: u64 = profile.opcodes.iter().map(|opcode| opcode.count).sum();
    let dispatches: u64 = profile.handlers.iter().map(|(_, count)| count).sum();
    let heading = |title: String| format!("{:>14} {:>7}  {title}", "dispatches", "share");
    let row = |name: &str, count: u64| format!("{count:>14} {:>7}  {name}", percent(count, dispatches));
    [
        table(
            format!("{:>14} {:>7} {:>8}  opcodes, of {instructions} instructions", "runs", "share", "hit rate"),
            profile.opcodes.iter().map(|it| {
                format!("{:>14} {:>7} {:>8}  {}", it.count, percent(it.count, instructions), hit_rate(it), it.name)
            }),
        ),
        table(
            heading(format!("handlers, of {dispatches} dispatches")),
            profile.handlers.iter().map(|&(name, count)| row(name, count)),
        ),
        table(
            heading("pairs of handlers".to_owned()),
            profile.pairs.iter().map(|(names, count)| row(&names.join(", "), *count)),
        ),
        table(
            format!(
                "{:>14} {:>14} {:>8}  sites that miss their fast paths and caches most",
                "misses", "runs", "hit rate"
            ),
            profile.sites.iter().map(|site| {
                let (OpcodeCount { name, count, misses, .. }, rate) = (site.opcode.clone(), hit_rate(&site.opcode));
                let (misses, line) = (misses.unwrap_or(0), names::line(&site.location));
                format!("{misses:>14} {count:>14} {rate:>8}  {name} at {line}:{}", site.location.column)
            }),
        ),
    ]
    .join("\n")
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

pub fn functions(profile: &FunctionProfile) -> String {
    let mut functions = Vec::from_iter(&profile.functions);
    functions.sort_by_key(|function| Reverse(function.self_time));
    let whole: Duration = functions.iter().map(|function| function.self_time).sum();
    let line = |[calls, own, share, total, allocations, name]: [&str; 6]| {
        format!("{calls:>14} {own:>11} {share:>7} {total:>11} {allocations:>12}  {name}")
    };
    let count = |count: Option<u64>| count.map_or_else(|| "-".to_owned(), |count| count.to_string());
    let rows = functions.iter().map(|function| {
        line([
            &count(function.calls),
            &format!("{:.3}", milliseconds(function.self_time)),
            &percent(function.self_time.as_nanos() as u64, whole.as_nanos() as u64),
            &format!("{:.3}", milliseconds(function.total_time)),
            &count(function.allocations),
            &names::function_at(&function.name, function.location.as_ref()),
        ])
    });
    let title = format!("functions, of {:.3} ms", milliseconds(whole));
    table(line(["calls", "self ms", "share", "total ms", "allocations", &title]), rows)
}
