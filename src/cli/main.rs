//! The `stampede` command. It is a crate of its own, and so can use only what any embedder can.

mod arguments;
mod files;
mod limits;
mod output;

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use stampede::{BuildInfo, Engine, Error, Goal, Script};

use self::arguments::{Arguments, Command, Dump, Info, Run};
use self::files::FileLoader;

/// Why the command ends without success.
enum Failure {
    Engine(Error),
    /// Wrong usage, or a file that cannot be read.
    Usage(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Engine(error)
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match arguments.command {
        None => run(arguments.run),
        Some(Command::Dump(arguments)) => dump(arguments),
        Some(Command::Info(arguments)) => info(arguments),
    };
    let (report, code) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Engine(error @ Error::Limit(_))) => (format!("{error}\n"), 3),
        Err(Failure::Engine(error)) => (format!("{error:#}\n"), 1),
        Err(Failure::Usage(message)) => (format!("stampede: {message}\n"), 2),
    };
    // With stderr gone there is nobody to tell, and the exit code still says it.
    io::stderr().write_all(report.as_bytes()).ok();
    ExitCode::from(code)
}

fn compile(path: &Path, goal: Goal) -> Result<Script, Failure> {
    let read = files::read_program(path);
    let (name, text) = read.map_err(|error| Failure::Usage(format!("cannot read {}: {error}", path.display())))?;
    Ok(Script::compile(name, text, goal)?)
}

fn run(arguments: Run) -> Result<(), Failure> {
    let program = match (arguments.eval, arguments.program.first().map(Path::new)) {
        (Some(code), _) => Script::compile("<command line>", code, arguments.grammar.goal(None))?,
        (None, Some(path)) => compile(path, arguments.grammar.goal(Some(path)))?,
        (None, None) => return Err(Failure::Usage("nothing to run: give a FILE or -e CODE".to_owned())),
    };
    let includes = arguments.include.iter().map(|path| compile(path, Goal::Script));
    let scripts = includes.chain([Ok(program)]).collect::<Result<Vec<_>, _>>()?;

    let script_args = arguments.program.iter().map(|argument| argument.to_string_lossy().into_owned());
    let builder = arguments.limits.apply(arguments.engine.builder()).console(output::stdout(), output::stderr());
    let builder = builder.module_loader(FileLoader).script_args(script_args).file_access();
    let builder = if arguments.profile.is_some() { builder.profile_opcodes() } else { builder };
    let builder = if arguments.test262_host { builder.test262_host() } else { builder.on_unhandled_rejection(Err) };
    // The process is about to end, which frees everything faster than dropping it would.
    let (mut engine, scripts): (ManuallyDrop<Engine>, _) = (ManuallyDrop::new(builder.build()), scripts.leak());
    let result = engine.as_one_run(|engine| {
        scripts.iter().try_for_each(|script| match engine.run(script) {
            Err(Error::Unsettled) if arguments.test262_host => Ok(()),
            result => result.map(drop),
        })?;
        engine.run_until_idle()
    });
    arguments.limits.report(&engine);
    if let Some(profile) = engine.opcode_profile() {
        io::stderr().write_all(profile.as_bytes()).ok();
    }
    Ok(result?)
}

fn dump(arguments: Dump) -> Result<(), Failure> {
    let script = compile(&arguments.file, arguments.grammar.goal(Some(&arguments.file)))?;
    let listing = match arguments.linked {
        true => arguments.engine.builder().build().disassemble_linked(&script),
        false => script.disassemble(),
    };
    output::print(&listing?);
    Ok(())
}

fn info(arguments: Info) -> Result<(), Failure> {
    let BuildInfo { dispatch, templates, opcodes, handlers, .. } = BuildInfo::CURRENT;
    let version = env!("CARGO_PKG_VERSION");
    let text = match arguments.opcode {
        Some(name) => {
            BuildInfo::CURRENT.describe_opcode(&name).ok_or(Failure::Usage(format!("no opcode is named {name}")))?
        }
        None if arguments.json => format!(
            "{{\"version\": \"{version}\", \"dispatch\": \"{dispatch}\", \
             \"templates\": {templates}, \"opcodes\": {opcodes}, \"handlers\": {handlers}}}\n"
        ),
        None => format!(
            "stampede {version}\ndispatch: {dispatch}\ntemplates: {templates}\nopcodes: {opcodes}\nhandlers: {handlers}\n"
        ),
    };
    output::print(&text);
    Ok(())
}
