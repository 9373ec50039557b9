//! A limit that strikes while a module loads, links or evaluates. A later import works, or says what happened.

use std::io;

use stampede::{Access, AsyncModuleLoader, Engine, EngineBuilder, Error, Limit, ModuleLoader, Value};

use crate::support::checks;

checks! {
    "limits/modules/";
    a_limit_at_any_step_of_an_import_leaves_it_usable,
    a_stopped_module_says_which_limit_it_met,
    a_module_that_waits_fails_with_the_run_that_is_stopped,
    a_stopped_require_runs_again,
}

const BUDGET: u64 = 2000;

/// `main` has a cycle, JSON, a top-level `await` and a dynamic import below it.
const MODULES: &[(&str, &str)] = &[
    ("main", "import { a } from 'a'; import b from 'waits'; runs.push('main'); export default a() + b"),
    ("a", "import { c } from 'cycle'; runs.push('a'); export function a() { return c + 1 }"),
    ("cycle", "import 'a'; import j from 'json' with { type: 'json' }; runs.push('cycle'); export const c = j[1]"),
    ("json", "[1, 10]"),
    ("waits", "runs.push('waits'); await 0; export default (await import('late')).default"),
    ("late", "runs.push('late'); export default await 31"),
    ("endless", "for (;;);"),
    ("greedy", "new ArrayBuffer(1e9)"),
    ("endless-later", "await 0; for (;;);"),
    ("endless-parent", "import 'late'; for (;;);"),
    ("imports-endless", "import 'endless'"),
    ("gated", "await gate"),
];

struct Table;

impl ModuleLoader for Table {
    fn resolve(&self, specifier: &str, _referrer: &str) -> io::Result<String> {
        Ok(specifier.to_owned())
    }

    fn load(&self, name: &str) -> io::Result<String> {
        let module = MODULES.iter().find(|module| module.0 == name).ok_or(io::ErrorKind::NotFound)?;
        Ok(module.1.to_owned())
    }
}

struct AsyncTable;

impl AsyncModuleLoader for AsyncTable {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        Table.resolve(specifier, referrer)
    }

    async fn load(&self, name: &str) -> io::Result<String> {
        Table.load(name)
    }
}

fn limited(builder: EngineBuilder) -> Result<Engine, Error> {
    let mut engine = builder.max_instructions(BUDGET).max_memory(super::MEMORY).build();
    engine.eval::<()>("var runs = []")?;
    Ok(engine)
}

/// The default export of a module, or the error from importing it, as text.
fn import(engine: &mut Engine, name: &str) -> Result<String, Error> {
    let promise: Value = engine.eval(&format!("import('{name}').then(module => String(module.default), String)"))?;
    engine.wait(&promise)
}

/// Uses up all but `left` of the run's budget. A direct `eval` costs one for each character.
fn leave_of_budget(engine: &mut Engine, left: u64) -> Result<(), Error> {
    engine.eval::<()>("eval('')")?;
    let overhead = engine.instructions_used().unwrap();
    engine.eval(&format!("eval('{}')", " ".repeat((BUDGET - 2 * overhead - left) as usize)))
}

fn a_limit_at_any_step_of_an_import_leaves_it_usable() -> Result<(), Error> {
    let builders: [fn() -> EngineBuilder; 2] =
        [|| Engine::builder().module_loader(Table), || Engine::builder().async_module_loader(AsyncTable)];
    for builder in builders {
        let mut recovered = 0;
        let mut refused = 0;
        for left in 0.. {
            let mut engine = limited(builder())?;
            let first = engine.as_one_run(|engine| leave_of_budget(engine, left).and_then(|()| import(engine, "main")));
            if !matches!(first, Err(Error::Limit(Limit::Instructions))) {
                assert_eq!(first?, "42");
                break;
            }
            engine.collect_garbage();
            let had_begun: bool = engine.eval("runs.length > 0")?;
            let second = import(&mut engine, "main")?;
            if second == "42" {
                recovered += u32::from(!had_begun);
            } else {
                assert!(second.contains("stopped") && second.contains("instruction limit"), "at {left}: {second}");
                refused += 1;
            }
            assert_eq!(import(&mut engine, "main")?, second, "at {left}");
            assert!(engine.eval::<bool>("new Set(runs).size == runs.length")?, "at {left}, a module ran twice");
        }
        assert!(recovered > 10 && refused > 10, "{recovered} recovered, and {refused} refused");
    }
    Ok(())
}

fn a_stopped_module_says_which_limit_it_met() -> Result<(), Error> {
    for (name, limit) in [
        ("endless", Limit::Instructions),
        ("greedy", Limit::Memory),
        ("endless-later", Limit::Instructions),
        ("endless-parent", Limit::Instructions),
        ("imports-endless", Limit::Instructions),
    ] {
        let mut engine = limited(Engine::builder().module_loader(Table))?;
        assert!(matches!(import(&mut engine, name), Err(Error::Limit(reached)) if reached == limit), "{name}");
        let reason = Error::Limit(limit);
        let expected = format!("Error: The module {name} was stopped before it finished evaluating: {reason}");
        assert_eq!(import(&mut engine, name)?, expected);
        assert_eq!(import(&mut engine, "main")?, "42");
    }
    Ok(())
}

fn a_module_that_waits_fails_with_the_run_that_is_stopped() -> Result<(), Error> {
    let mut engine = Engine::builder().module_loader(Table).timers().build();
    let handle = engine.interrupt_handle();
    engine.add_function("stop", move || handle.interrupt())?;
    engine.eval::<()>("var seen = 0, gate = new Promise(open => setTimeout(open, 1e9))")?;
    engine.eval::<()>("import('gated').finally(() => seen++)")?;
    super::assert_stops(&mut engine, "stop(); for (;;);", Limit::Interrupted);
    assert!(import(&mut engine, "gated")?.ends_with("The script was interrupted"));
    assert_eq!(engine.eval::<u8>("seen")?, 0);
    Ok(())
}

fn a_stopped_require_runs_again() -> Result<(), Error> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/limits/required");
    let mut engine = limited(Engine::builder().node_host(Access::Full))?;
    engine.set_global("folder", format!("{}/", folder.display()))?;
    let made: Value = engine.eval("import('node:module').then(module => { load = module.createRequire(folder) })")?;
    engine.wait::<()>(&made)?;
    super::assert_stops(&mut engine, "globalThis.spins = true; load('./outer.cjs')", Limit::Instructions);
    assert_eq!(engine.eval::<u8>("spins = false; load('./outer.cjs').answer")?, 42);
    Ok(())
}
