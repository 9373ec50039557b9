//! No handler is padding: generated programs run every one, and give what they give without specialisation.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Settings, Toolbox};
use crate::bytecode::{Source, StoredModule};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::vm::exec::dispatch::{HANDLER_COUNT, HandlerId, handler_name};
use crate::vm::{Mechanism, Optimising, Options, modules};
use crate::{compiler, syntax};

/// Runs the programs. Gives one line for each, with its results, and takes what ran out of `unseen`.
fn run(options: Options, unseen: &mut BTreeSet<&str>) -> String {
    let source = |name| {
        let path = format!("{}/tests/handlers/{name}", env!("CARGO_MANIFEST_DIR"));
        Arc::new(Source::new(name, std::fs::read_to_string(path).unwrap()))
    };
    let mut vm = Settings { counts_opcodes: true, ..Settings::default() }.build_engine(options).unwrap();
    vm.set_module_loader(std::rc::Rc::new(Itself));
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
    for (name, _) in Toolbox::of(&vm).unwrap().opcode_profile().unwrap().handlers {
        unseen.remove(name);
    }
    log
}

/// A module's specifier is its source, in which `"itself"` names it again. One that ends in `.ts` is TypeScript.
struct Itself;

impl modules::Loader for Itself {
    fn resolve(&self, specifier: &str, referrer: &str) -> std::io::Result<String> {
        Ok(if specifier == "itself" { referrer } else { specifier }.to_owned())
    }

    fn fetch(&self, vm: &mut Vm, fetch: modules::Fetch) -> JsResult<()> {
        let text = fetch.name().to_owned();
        fetch.answer(vm, Ok(modules::Content::Source(text)))
    }

    fn compile(&self, vm: &Vm, _: Gc<Realm>, name: &str, text: String) -> JsResult<Arc<StoredModule>> {
        let written = Source::new(name, text);
        let compiled = compiler::compile_module(Arc::new(syntax::translate(&written).unwrap().unwrap_or(written)));
        compiled.map(Arc::new).map_err(|error| vm.compile_error(error))
    }

    fn import_meta(&self, _: &str) -> Vec<(String, String)> {
        Vec::new()
    }
}

#[test]
fn every_handler_runs_and_agrees_with_the_generic_ones() {
    const { assert!(HANDLER_COUNT >= 2000) };
    // The opcode profile counts only what a body holds. The tests of the tools and of the limits run the rest.
    let is_counted = |handler: &HandlerId| {
        let opcode = handler.form().info().opcode.info();
        !opcode.origin.starts_with("vm_def/probe.rs") && !["Exit", "Charge"].contains(&opcode.name)
    };
    // A superinstruction is only its parts' code, joined by the generator, and which there are changes with the profile.
    let singles = (0..HANDLER_COUNT as u16).map(HandlerId).filter(|handler| handler.parts().count() == 1);
    let mut unseen: BTreeSet<_> = singles.filter(is_counted).map(handler_name).collect();

    let specialised = Options::default;
    let unfused = || Options { mechanisms: specialised().mechanisms.without(Mechanism::Fusion), ..Options::default() };
    let unspecialised = || Options::default().unspecialised();
    let unoptimised = |options| Options { optimising: Optimising::OFF, ..options };
    let optimised = |options| Options { optimising: Optimising { eager: true, ..Optimising::WHEN_HOT }, ..options };
    let metered = |options| Options { max_instructions: Some(u64::MAX), ..options };

    let generic = run(unoptimised(unspecialised()), &mut unseen);
    for options in [
        unoptimised(unfused()),
        unoptimised(specialised()),
        metered(specialised()),
        metered(unspecialised()),
        optimised(unspecialised()),
        optimised(unfused()),
        optimised(specialised()),
    ] {
        let specialised = run(options, &mut unseen);
        assert_eq!(specialised.lines().count(), generic.lines().count());
        for (ours, theirs) in specialised.lines().zip(generic.lines()) {
            assert_eq!(ours, theirs);
        }
    }
    assert!(unseen.is_empty(), "{} handlers never ran: {}", unseen.len(), Vec::from_iter(unseen).join(" "));
}
