//! Profiles as files, for other programs.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io;
use std::time::Duration;

use inferno::flamegraph::color::{Color, PaletteMap};
use inferno::flamegraph::{self, TextTruncateDirection};
use serde_json::{Value, json};
use stampede::{FunctionCost, FunctionProfile, Location, OpcodeCount, OpcodeProfile};

use super::tables::milliseconds;
use crate::names;

/// A flame graph has only the widest paths.
const MOST_DRAWN: usize = 10_000;

/// Adds a location's three fields to an object.
fn placed(mut object: Value, location: Option<&Location>) -> Value {
    object["file"] = json!(location.map(|location| &location.source));
    object["line"] = json!(location.map(|location| location.line));
    object["column"] = json!(location.map(|location| location.column));
    object
}

fn list<T>(items: Option<&Vec<T>>, describe: impl Fn(&T) -> Value) -> Vec<Value> {
    items.into_iter().flatten().map(describe).collect()
}

pub fn json(opcodes: Option<&OpcodeProfile>, functions: Option<&FunctionProfile>) -> Vec<u8> {
    let opcode = |it: &OpcodeCount| json!({ "name": it.name, "count": it.count, "misses": it.misses });
    let function = |it: &&FunctionCost| {
        let costs = json!({
            "name": names::function(&it.name),
            "calls": it.calls,
            "self_ms": milliseconds(it.self_time),
            "total_ms": milliseconds(it.total_time),
            "allocations": it.allocations,
        });
        placed(costs, it.location.as_ref())
    };
    let mut costliest = Vec::from_iter(functions.into_iter().flat_map(|profile| &profile.functions));
    costliest.sort_by_key(|function| Reverse(function.self_time));
    let profile = json!({
        "opcodes": list(opcodes.map(|it| &it.opcodes), opcode),
        "handlers": list(opcodes.map(|it| &it.handlers), |(name, count)| json!({ "name": name, "count": count })),
        "pairs": list(opcodes.map(|it| &it.pairs), |([first, second], count)| {
            json!({ "first": first, "second": second, "count": count })
        }),
        "paths": list(opcodes.map(|it| &it.paths), |path| {
            json!({ "handlers": path.handlers, "count": path.count, "places": path.places })
        }),
        "sites": list(opcodes.map(|it| &it.sites), |site| placed(opcode(&site.opcode), Some(&site.location))),
        "functions": list(Some(&costliest), function),
    });
    format!("{profile:#}\n").into()
}

fn frame_of(function: &FunctionCost) -> String {
    // A semicolon would start another frame, so it is shown by a character that looks the same.
    names::function_at(&function.name, function.location.as_ref()).replace(';', "\u{37E}")
}

/// Script is orange, built-ins are blue, and the collector is grey. The shade tells neighbours apart.
fn color_of(function: &FunctionCost) -> Color {
    let shade = function.name.bytes().fold(0u8, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte)) % 50;
    match &function.location {
        Some(location) if !location.source.starts_with("node:") => Color { r: 245, g: 140 + shade, b: 60 },
        None if function.name == "<garbage collector>" => Color { r: 170, g: 170, b: 170 },
        _ => Color { r: 110, g: 160 + shade, b: 235 },
    }
}

pub fn flame_graph(profile: &FunctionProfile, title: &str) -> io::Result<Vec<u8>> {
    let mut totals: Vec<_> = profile.paths.iter().map(|path| path.self_time).collect();
    for (index, path) in profile.paths.iter().enumerate().rev() {
        let total = totals[index];
        path.parent.into_iter().for_each(|parent| totals[parent] += total);
    }
    let mut widths = totals.clone();
    widths.sort_unstable_by_key(|&width| Reverse(width));
    let too_narrow = widths.get(MOST_DRAWN).copied().unwrap_or_default();

    // A stack that is drawn has the time of those above it that are not.
    let mut stacks: Vec<Option<(String, Duration)>> = Vec::new();
    for (path, &total) in profile.paths.iter().zip(&totals) {
        let stack = (total > too_narrow).then(|| {
            let frame = frame_of(&profile.functions[path.function]);
            let Some((below, time)) = path.parent.and_then(|parent| stacks[parent].as_mut()) else { return frame };
            *time -= total;
            format!("{below};{frame}")
        });
        stacks.push(stack.map(|stack| (stack, total)));
    }
    let mut lines: Vec<_> =
        stacks.into_iter().flatten().map(|(stack, time)| format!("{stack} {}", time.as_nanos())).collect();
    if lines.is_empty() {
        lines = vec!["<nothing was recorded> 1".to_owned()];
    }

    let mut colors = PaletteMap::default();
    for function in &profile.functions {
        colors.insert(frame_of(function), color_of(function));
    }
    let (mut options, mut svg) = (flamegraph::Options::default(), Vec::new());
    (options.count_name, options.deterministic) = ("ns".to_owned(), true);
    options.title = names::file(title);
    options.subtitle = Some("orange: script, blue: built-ins, grey: the collector".to_owned());
    options.palette_map = Some(&mut colors);
    options.text_truncate_direction = TextTruncateDirection::Right;
    flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), &mut svg).map_err(io::Error::other)?;
    Ok(svg)
}

/// The format of the DevTools protocol's `Profiler.Profile`. Each path is one sample as long as its self time, and they
/// are in the order of the tree, not of time.
pub fn cpu_profile(profile: &FunctionProfile) -> Vec<u8> {
    // The root is node 1, and the paths follow it.
    let id = |path: Option<usize>| path.map_or(1, |path| path + 2);
    let mut children = vec![Vec::new(); profile.paths.len() + 2];
    profile.paths.iter().enumerate().for_each(|(index, path)| children[id(path.parent)].push(id(Some(index))));
    // Scripts count from 1, and what has no source is in script 0.
    let mut scripts = HashMap::new();
    for location in profile.functions.iter().filter_map(|function| function.location.as_ref()) {
        let next = scripts.len() + 1;
        scripts.entry(&location.source).or_insert(next);
    }
    let node = |id: usize, name: &str, location: Option<&Location>| {
        let from_zero = |number: Option<u32>| number.map_or(-1, |number| i64::from(number) - 1);
        let frame = json!({
            "functionName": name,
            "scriptId": location.map_or(0, |location| scripts[&location.source]).to_string(),
            "url": location.map_or("", |location| &location.source),
            "lineNumber": from_zero(location.map(|location| location.line)),
            "columnNumber": from_zero(location.map(|location| location.column)),
        });
        json!({ "id": id, "callFrame": frame, "children": children[id] }).to_string()
    };
    let paths = profile.paths.iter().enumerate().map(|(index, path)| {
        let function = &profile.functions[path.function];
        node(id(Some(index)), names::function(&function.name), function.location.as_ref())
    });
    let nodes = Vec::from_iter([node(id(None), "(root)", None)].into_iter().chain(paths)).join(",");

    // A delta is the time before its sample, so a last sample of the root ends the one before it.
    let (mut samples, mut deltas, mut elapsed) = (Vec::new(), vec![0], Duration::ZERO);
    let mut pending = Vec::from_iter(children[id(None)].iter().rev());
    while let Some(&node) = pending.pop() {
        let start = elapsed.as_micros();
        elapsed += profile.paths[node - 2].self_time;
        if elapsed.as_micros() > start {
            samples.push(node);
            deltas.push(elapsed.as_micros() - start);
        }
        pending.extend(children[node].iter().rev());
    }
    samples.push(id(None));
    let times = format!(r#""startTime":0,"endTime":{}"#, elapsed.as_micros());
    format!("{{\"nodes\":[{nodes}],{times},\"samples\":{samples:?},\"timeDeltas\":{deltas:?}}}\n").into()
}
