//! Each pass is held by a snapshot: `tests/snapshots/optimizer/PASS.js` must give `PASS.txt` when that pass alone runs.
//! A function whose name starts with `keeps` is one on which the pass must do nothing. `UPDATE_SNAPSHOTS=1` writes the
//! listings anew.

use std::fs;
use std::path::{Path, PathBuf};

use super::listing::{Detail, Graph};
use super::*;
use crate::bytecode::{Function, Source, disassemble};
use crate::compiler::{body_of, compile_script};

/// The functions of a script, but not its top level.
fn functions(text: &str) -> Vec<Arc<Function>> {
    let mut functions = vec![compile_script(Arc::new(Source::new("test", text))).unwrap()];
    for index in 0.. {
        let Some(function) = functions.get(index).cloned() else { break };
        functions.extend(body_of(&function).unwrap().functions.iter().cloned());
    }
    functions.split_off(1)
}

fn snapshot(name: &str, list: impl Fn(&Function, &Body) -> Option<String>) {
    let path: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots/optimizer").join(name);
    let functions = functions(&fs::read_to_string(path.with_extension("js")).unwrap());
    let listings: Vec<_> = functions.iter().filter_map(|function| list(function, body_of(function).unwrap())).collect();
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(path.with_extension("txt"), listings.join("\n")).unwrap();
    }
    assert_eq!(listings.join("\n"), fs::read_to_string(path.with_extension("txt")).unwrap(), "{name}");
}

#[test]
fn each_pass_does_its_job_and_no_more() {
    for (name, pass) in Passes::all().iter_names().chain([("all", Passes::all())]) {
        snapshot(&name.to_lowercase(), |function, body| {
            let optimised = run(body, pass, Operands::Specialised);
            let own_name = function.name.to_string();
            if !own_name.is_empty() {
                assert_eq!(optimised.is_none(), own_name.starts_with("keeps"), "{name} on {own_name}");
            }
            optimised.map(|body| disassemble(function, &body))
        });
    }
}

#[test]
fn types_are_inferred_through_loops_branches_and_handlers() {
    snapshot("inference", |function, body| {
        Some(format!("{}\n{}", function.name, Graph::new(body, Detail::Values).text()))
    });
}

/// At these sizes a quadratic pass would not finish.
#[test]
fn huge_functions_are_optimised_or_left_alone() {
    let repeated = |count: usize, piece: &dyn Fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let chain = repeated(30_000, &|n| format!("if (a === {n}) x = {n}; else "));
    let loops = repeated(10_000, &|_| "for (var i = 0; i < 3; i++) x = (x + i) | 0;".to_owned());
    let tries = repeated(10_000, &|_| "try { x = a(x) | 0 } catch { x = 1 }".to_owned());
    for body in [chain + ";", loops, tries] {
        let function = &functions(&format!("function f(a) {{ var x = 0, y = 1; {body} return x + y }}"))[0];
        assert!(run(body_of(function).unwrap(), Passes::all(), Operands::Specialised).is_some());
    }
    // Each of these variables would need a phi at every level of nesting around its write.
    let names = repeated(3000, &|n| format!("v{n}, "));
    let writes = repeated(3000, &|n| format!("if (a()) {{ v{n} = 1; "));
    let nested = format!("function f(a) {{ var {names} x = 1; {writes}{} return g({names} x + 1) }}", "}".repeat(3000));
    assert!(run(body_of(&functions(&nested)[0]).unwrap(), Passes::BLOCKS, Operands::Registers).is_none());
}
