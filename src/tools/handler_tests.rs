//! No handler is padding: generated programs run every one, and give what they give without specialisation.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::bytecode::Source;
use crate::compiler;
use crate::runtime::prelude::*;
use crate::vm::exec::dispatch::{HANDLER_COUNT, HandlerId, handler_name};
use crate::vm::{Mechanisms, Optimising, Options, OwnedVm, modules};

/// Runs the programs. Gives one line for each, with its results, and takes what ran out of `unseen`.
fn run(options: Options, unseen: &mut BTreeSet<&str>) -> String {
    let source = |name| {
        let path = format!("{}/tests/handlers/{name}", env!("CARGO_MANIFEST_DIR"));
        Arc::new(Source::new(name, std::fs::read_to_string(path).unwrap()))
    };
    let mut vm = OwnedVm::new(Options { census: true, ..options }).unwrap();
    vm.module_loader = Some(std::rc::Rc::new(Itself));
    let log = vm.enter(|vm| {
        let mut work = || {
            vm.run_script(vm.realm(), compiler::compile_script(source("expand.js")).unwrap())?;
            vm.run_script(vm.realm(), compiler::compile_script(source("programs.js")).unwrap())?;
            vm.run_jobs()?;
            vm.realm().global().get(vm, "log")?.invoke(vm, "join", &[JsStr::character(b'\n').into()])
        };
        let log = work().unwrap_or_else(|_| panic!("{}", vm.take_exception().get(vm, "stack").unwrap().describe(vm)));
        log.as_string().unwrap().to_rust(vm)
    });
    let log = log.unwrap();
    let counts = (0..).map(HandlerId).zip(vm.census.as_ref().unwrap().settle().handlers);
    counts.filter(|&(_, count)| count > 0).for_each(|(id, _)| _ = unseen.remove(handler_name(id)));
    log
}

/// A module's specifier is its source, in which `"itself"` names it again.
struct Itself;

impl modules::Loader for Itself {
    fn resolve(&self, specifier: &str, referrer: &str) -> std::io::Result<String> {
        Ok(if specifier == "itself" { referrer } else { specifier }.to_owned())
    }

    fn fetch(&self, vm: &mut Vm, fetch: modules::Fetch) -> JsResult<()> {
        let text = fetch.name().to_owned();
        fetch.answer(vm, Ok(text))
    }

    fn import_meta(&self, _: &str) -> Vec<(String, String)> {
        Vec::new()
    }
}

#[test]
fn every_handler_runs_and_agrees_with_the_generic_ones() {
    const { assert!(HANDLER_COUNT >= 2000) };
    // A census counts only what a body holds. The tests of the tools and of the limits run the rest.
    let is_counted = |handler: &HandlerId| {
        let mut opcodes = handler.parts().map(|part| part.form().info().opcode.info());
        !opcodes.any(|opcode| opcode.origin.starts_with("vm_def/probe.rs") || ["Exit", "Charge"].contains(&opcode.name))
    };
    let mut unseen: BTreeSet<_> =
        (0..HANDLER_COUNT as u16).map(HandlerId).filter(is_counted).map(handler_name).collect();

    let (all, none) = (Mechanisms::all(), Mechanisms::OPERANDS);
    let linked = |mechanisms, optimising| Options { mechanisms, optimising, ..Options::default() };
    let generic = run(linked(none, Optimising::OFF), &mut unseen);
    let metered = |mechanisms| Options { max_instructions: Some(u64::MAX), mechanisms, ..Options::default() };
    let eager = Optimising { eager: true, ..Optimising::WHEN_HOT };
    let optimised = [none, all - Mechanisms::FUSION, all].map(|mechanisms| linked(mechanisms, eager));
    for options in
        [linked(all - Mechanisms::FUSION, Optimising::OFF), linked(all, Optimising::OFF), metered(all), metered(none)]
            .into_iter()
            .chain(optimised)
    {
        let specialised = run(options, &mut unseen);
        assert_eq!(specialised.lines().count(), generic.lines().count());
        specialised.lines().zip(generic.lines()).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    }
    assert!(unseen.is_empty(), "{} handlers never ran: {}", unseen.len(), Vec::from_iter(unseen).join(" "));
}
