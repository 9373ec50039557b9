//! Writes the expanded handlers and the opcode reference to a folder: `cargo run --example expand -- FOLDER [MODE]`.

#[path = "../vm_gen/mod.rs"]
mod vm_gen;

use std::path::Path;
use std::process::ExitCode;

use vm_gen::Mode;

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let (folder, name) = (arguments.next(), arguments.next().unwrap_or("tail".into()));
    let mode = [Mode::Tail, Mode::Switch, Mode::Call].into_iter().find(|mode| mode.name() == name);
    let Some((folder, mode)) = folder.zip(mode) else {
        eprintln!("usage: cargo run --example expand -- FOLDER [tail|switch|call]");
        return ExitCode::from(2);
    };
    let templates = Path::new(env!("CARGO_MANIFEST_DIR")).join("vm_def");
    if let Err(error) = vm_gen::expand_folder(&templates, mode, Path::new(&folder)) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
