//! Every test that is not a unit test. They share one binary, since each binary takes time to link.

mod command;
mod dispatch;
mod embedding;
mod fuzz;
mod generator;
mod limits;
mod packages;
mod scripts;
mod support;
mod test262;
#[path = "../vm_gen/mod.rs"]
#[allow(dead_code)] // Only the build writes its output to a folder.
mod vm_gen;

fn main() -> std::process::ExitCode {
    let trials = [command::trials(), generator::trials(), dispatch::trials(), scripts::trials(), packages::trials()];
    let embedded = [embedding::trials(), limits::all_trials(), fuzz::trials()];
    let trials = trials.into_iter().chain(embedded).flatten().chain([test262::trial()]).collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
