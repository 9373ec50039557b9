//! Listings of whole programs. The functions that are given here must have been compiled.

use std::sync::Arc;

use crate::bytecode::{Body, Function, disassemble, heading};
use crate::optimizer::listing::{Detail, Graph};
use crate::runtime::prelude::*;
use crate::vm::exec::dispatch::handler_name;
use crate::vm::link::code::{Code, Version};

fn bodies(functions: &[Arc<Function>]) -> impl Iterator<Item = (&Function, &Body)> {
    functions.iter().filter_map(|function| Some((&**function, function.body.get()?)))
}

pub fn stored(functions: &[Arc<Function>]) -> String {
    bodies(functions).map(|(function, body)| disassemble(function, body)).collect::<Vec<_>>().join("\n")
}

pub fn graphs(functions: &[Arc<Function>], detail: Detail) -> String {
    let listing = |(function, body)| format!("{}\n{}", heading(function, body), Graph::new(body, detail).text());
    bodies(functions).map(listing).collect::<Vec<_>>().join("\n")
}

pub fn digraph(functions: &[Arc<Function>], detail: Detail) -> String {
    let mut clusters = String::new();
    for (number, (function, body)) in bodies(functions).enumerate() {
        clusters += &Graph::new(body, detail).dot(number, &heading(function, body));
    }
    format!("digraph {{\n  node [shape=box, fontname=monospace];\n{clusters}}}\n")
}

/// Calls `list` with each function as it is once it is hot.
fn when_hot(vm: &Vm, functions: &[Arc<Function>], list: impl Fn(&Function, Version) -> String) -> JsResult<String> {
    let mut listings = Vec::new();
    for function in functions {
        let code = Code::new(vm, vm.realm(), Arc::clone(function));
        while code.entry().is_none() {
            code.prepare(vm)?;
        }
        listings.push(code.latest().map(|version| list(function, version)).unwrap_or_default());
    }
    Ok(listings.join("\n"))
}

pub fn optimised(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    when_hot(vm, functions, |function, version| disassemble(function, version.body))
}

/// With the handler that each instruction starts with beside it.
pub fn linked(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    when_hot(vm, functions, |function, Version { body, linked }| {
        let mut listing = String::new();
        // One line of heading comes before the instructions, and the `try` ranges come after them.
        for (number, line) in disassemble(function, body).lines().enumerate() {
            if (1..=body.instruction_count()).contains(&number) {
                let handler = linked.effective_handler(vm, linked.ip_of(number as u32 - 1));
                listing += &format!("{line:<60} ; {}\n", handler_name(handler));
            } else {
                listing += &format!("{line}\n");
            }
        }
        listing
    })
}
