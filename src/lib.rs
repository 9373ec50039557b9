//! Stampede: a JavaScript engine without a JIT.

#[cfg(not(all(unix, target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("Stampede scans the native stack, which it knows how to do only on Unix, for x86-64 and aarch64");

mod builtins;
mod bytecode;
mod compiler;
mod heap;
mod regexp;
mod runtime;
mod syntax;
mod text;
mod vm;

pub fn scratch() {
    use runtime::prelude::*;
    static PRINT: Builtin = Builtin::function("print", 1, |vm, call| {
        let parts = call.args().iter().map(|a| a.to_string(vm).map(|s| s.to_rust(vm))).collect::<JsResult<Vec<_>>>()?;
        println!("{}", parts.join(" "));
        Ok(Value::UNDEFINED)
    });
    let has = |flag: &str| std::env::args().any(|a| a == flag);
    let gc_stress = std::num::NonZeroU32::new(has("--gc-stress").into());
    let mut vm = vm::OwnedVm::new(vm::Options {
        specialise: !has("--no-specialize"),
        gc_stress,
        census: has("--census"),
        ..Default::default()
    });
    vm.enter(|vm| {
        vm.realm().declare_lazily(vm, "print", &PRINT);
        for file in std::env::args().skip(1).filter(|a| !a.starts_with('-')) {
            let source = bytecode::Source::new(&file, std::fs::read_to_string(&file).unwrap());
            let script = compiler::compile_script(source.into()).unwrap();
            if vm.run_script(vm.realm(), script).and_then(|_| vm.run_jobs()).is_err() {
                let (e, at) = (vm.take_exception(), vm.throw_site.get().map(|s| s.line_and_column()));
                let text =
                    e.get(vm, "stack").ok().and_then(Value::defined).unwrap_or(e).to_string(vm).map(|s| s.to_rust(vm));
                eprintln!("Uncaught {text:?} at {at:?}");
                std::process::exit(1);
            }
        }
        if let Some(c) = &vm.census {
            for (i, n) in c.handlers.iter().enumerate() {
                if n.get() > 0 {
                    eprintln!("H {} {}", n.get(), vm::dispatch::handler_name(vm::dispatch::HandlerId(i as u16)));
                }
            }
            for ((a, b), n) in c.pairs.borrow().iter() {
                eprintln!("P {n} {} {}", vm::dispatch::handler_name(*a), vm::dispatch::handler_name(*b));
            }
        }
        std::process::exit(0);
    })
}
