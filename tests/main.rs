//! Every test that runs the built command. They share one binary, since each binary takes time to link.

mod command;
mod scripts;
mod support;
mod test262;

fn main() -> std::process::ExitCode {
    let trials = [command::trials(), scripts::trials(), vec![test262::trial()]].into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
