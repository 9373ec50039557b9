//! That handlers pass control as their mode promises: in the machine code, and on a small stack.

use std::collections::BTreeMap;
use std::process::Command;

use libtest_mimic::{Failed, Trial};
use stampede::{BuildInfo, Engine, Goal, Script};

pub fn trials() -> Vec<Trial> {
    let mode = BuildInfo::CURRENT.dispatch;
    // A build with assertions has calls to their panics, and may keep locals whose addresses escape.
    let can_disassemble =
        cfg!(target_arch = "x86_64") && !cfg!(debug_assertions) && Command::new("objdump").output().is_ok();
    vec![
        Trial::test("dispatch/every family of opcodes runs for long on a small stack", small_stack),
        Trial::test("dispatch/no handler calls its successor", handlers_jump)
            .with_ignored_flag(!can_disassemble || mode != "tail"),
        Trial::test("dispatch/the switch has its jump copied into its arms", arms_jump)
            .with_ignored_flag(!can_disassemble || mode != "switch"),
    ]
}

fn small_stack() -> Result<(), Failed> {
    let work = || {
        let mut engine = Engine::new();
        let result = engine.run(&Script::compile("families.js", include_str!("families.js"), Goal::Script)?)?;
        engine.to_text(&result)
    };
    let result = std::thread::Builder::new().stack_size(256 << 10).spawn(work)?.join().unwrap()?;
    assert_eq!(
        result,
        "arithmetic,compare,control,variable,property,element,call,literal,class,iteration,coroutine,straight"
    );
    Ok(())
}

/// The instructions of each generated function of the command, by its name.
fn generated_code() -> BTreeMap<String, Vec<String>> {
    let arguments = ["--disassemble", "--demangle", "--no-show-raw-insn", env!("CARGO_BIN_EXE_stampede")];
    let listing = String::from_utf8(Command::new("objdump").args(arguments).output().unwrap().stdout).unwrap();
    let function = |text: &str| {
        let (heading, code) = text.split_once(">:\n")?;
        let name = heading.split_once("<stampede::vm::exec::dispatch::")?.1.to_owned();
        Some((name, code.lines().filter_map(|line| Some(line.split_once('\t')?.1.to_owned())).collect()))
    };
    listing.split("\n\n").filter_map(function).collect()
}

/// Handlers are the generated functions whose names start with a capital.
fn is_handler(name: &str) -> bool {
    name.contains("generated::") && name.rsplit("::").next().is_some_and(|last| last.starts_with(char::is_uppercase))
}

/// A handler leaves only by a jump. So one that returns has called its successor, but for `Exit`, whose job that is.
fn handlers_jump() -> Result<(), Failed> {
    let code = generated_code();
    let handlers: Vec<_> = code.iter().filter(|(name, _)| is_handler(name) || name.ends_with("::remember")).collect();
    // The linker merges the few that are identical.
    assert!(handlers.len() > BuildInfo::CURRENT.handlers * 3 / 4, "only {} handlers were found", handlers.len());
    let returns = |code: &[String]| code.iter().any(|instruction| instruction.starts_with("ret"));
    let faulty: Vec<_> =
        handlers.iter().filter(|(name, code)| returns(code) && !name.ends_with("::Exit")).map(|each| each.0).collect();
    assert!(faulty.is_empty(), "these handlers do not end in a jump: {faulty:#?}");
    Ok(())
}

fn arms_jump() -> Result<(), Failed> {
    let code = generated_code();
    let jumps = code["generated::execute"]
        .iter()
        .filter(|instruction| instruction.starts_with("jmp") && instruction.contains('*'));
    let count = jumps.count();
    assert!(count >= 50, "the switch has only {count} indirect jumps");
    Ok(())
}
