//! Every test that is not a unit test. They share one binary, since each binary takes time to link.

mod command;
mod dispatch;
mod embedding;
mod floors;
mod fuzz;
mod generator;
mod limits;
mod packages;
mod scripts;
mod stored;
mod support;
mod test262;
mod tools;
mod typescript;
#[path = "../vm_gen/mod.rs"]
#[allow(dead_code)] // Only the build writes its output to a folder.
mod vm_gen;

fn main() -> std::process::ExitCode {
    let engine = [
        generator::trials(),
        dispatch::trials(),
        scripts::trials(),
        packages::trials(),
        fuzz::trials(),
        floors::trials(),
    ];
    let library = [embedding::trials(), limits::all_trials(), stored::trials(), tools::trials(), typescript::trials()];
    let command = [
        command::trials(),
        command::node::trials(),
        command::node::comparisons(),
        command::repl::trials(),
        command::language::trials(),
        command::library::trials(),
        command::loading::trials(),
        command::system::trials(),
        command::bytes::trials(),
        command::bytes::url_standard(),
    ];
    let trials = engine.into_iter().chain(library).chain(command).flatten().chain([test262::trial()]).collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
