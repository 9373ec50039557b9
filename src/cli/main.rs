//! The `stampede` command. It is a crate of its own, and so can use only what any embedder can.

mod allocator;
mod arguments;
mod debug;
mod env_file;
mod files;
mod limits;
#[cfg(feature = "intl")]
mod locale;
mod names;
mod output;
mod repl;
mod report;
mod stored;
mod strict_types;
mod test_files;
mod tools;
mod watch;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;
use std::slice;

use clap::CommandFactory;
use stampede::{Access, BuildInfo, Bundle, Engine, EngineBuilder, Error, Goal, Limit, NodeLoader, Script, Value};

use self::arguments::{Arguments, Command, Compile, Debug, Dump, Info, Mode, Run, Setting};
use self::files::Program;
use self::output::Palette;
use self::repl::Input;
use self::report::Sources;
use self::stored::{BundleFirst, Cache, Trust};
use self::strict_types::StrictLoader;

const LIMIT_EXIT_CODE: u8 = 3;

/// Why the command ends without success.
enum Failure {
    /// With its report.
    Uncaught(String),
    Limit(String),
    /// Wrong usage, or a file that cannot be read.
    Usage(String),
    /// With nothing left to say, as when the script has set `process.exitCode`.
    Chosen(u8),
}

impl Failure {
    fn of(error: &Error, sources: Sources) -> Failure {
        let report = report::report(error, sources, Palette::of(&io::stderr()));
        if matches!(error, Error::Limit(_)) { Failure::Limit(report) } else { Failure::Uncaught(report) }
    }

    /// Writes what there is to say, and gives the exit code.
    fn announce(self) -> u8 {
        let (report, code) = match self {
            Failure::Chosen(code) => return code,
            Failure::Uncaught(report) => (report, 1),
            Failure::Usage(message) => (format!("stampede: {message}\n"), 2),
            Failure::Limit(report) => (report, LIMIT_EXIT_CODE),
        };
        // With stderr gone there is nobody to tell, and the exit code still says it.
        io::stderr().write_all(report.as_bytes()).ok();
        code
    }
}

fn main() -> ExitCode {
    allocator::tune();
    let arguments = Arguments::read();
    let result = match arguments.command {
        None => run(arguments.run, false),
        Some(Command::Debug(Debug { program, grammar, setting })) => {
            run(Run { program, eval: None, print: None, mode: Mode::default(), grammar, setting }, true)
        }
        Some(Command::Repl(setting)) => interact(&setting),
        Some(Command::Compile(arguments)) => compile(arguments),
        Some(Command::Dump(arguments)) => dump(arguments),
        Some(Command::Info(arguments)) => info(arguments),
        Some(Command::Completions { shell }) => {
            clap_complete::generate(shell, &mut Arguments::command(), "stampede", &mut output::stdout());
            Ok(())
        }
    };
    result.map_or_else(|failure| failure.announce().into(), |()| ExitCode::SUCCESS)
}

fn builder(
    setting: &Setting,
    sandbox: Option<&Path>,
    bundle: Option<&Bundle>,
    script_args: &[OsString],
) -> Result<EngineBuilder, Failure> {
    let builder = setting.limits.apply(setting.engine.builder()).console(output::stdout(), output::stderr());
    let access = || sandbox.map_or(Access::Full, |folder| Access::Sandbox(folder.to_owned()));
    let mut builder = builder.node_host(access());
    if let Some(bundle) = bundle {
        builder =
            builder.module_loader(BundleFirst(bundle.clone(), NodeLoader::new(access()))).compile_hook(bundle.clone());
    }
    if let Some(folder) = setting.cache_dir.clone().filter(|_| sandbox.is_none()) {
        builder = builder.compile_hook(Cache(folder));
    }
    let builder = builder.script_args(script_args.iter().map(|argument| argument.to_string_lossy().into_owned()));
    let builder = if Palette::of(&io::stdout()) == Palette::Colored { builder.colors() } else { builder };
    #[cfg(feature = "intl")]
    let builder = if sandbox.is_none() { locale::apply(builder) } else { builder };
    let builder = setting.tools.apply(builder);
    let builder = if setting.strict_types { strict_types::apply(builder)? } else { builder };
    Ok(if setting.test262_host { builder.test262_host() } else { builder.on_unhandled_rejection(Err) })
}

fn build(builder: EngineBuilder) -> Result<Engine, Failure> {
    builder.try_build().map_err(|_| Failure::Limit("stampede: there is not enough memory to start\n".to_owned()))
}

fn includes(setting: &Setting) -> Result<Vec<Program>, Failure> {
    let scripts = setting.include.iter().map(|path| Program::read(path, Some(Goal::Script)));
    let required = setting.require.iter().map(|name| {
        Ok(Program::generated("<preload>", &format!("require({})", serde_json::Value::from(&**name)), Goal::Script))
    });
    scripts.chain(required).collect()
}

/// Compiles all of `programs`, and then runs each. It gives the value of the last.
fn run_all(engine: &mut Engine, setting: &Setting, programs: &mut [Program]) -> Result<Option<Value>, Error> {
    let compile = |program: &mut Program| program.script(|name, text, goal| engine.compile(name, text, goal));
    // The process is about to end, which frees everything faster than dropping it would.
    let scripts = programs.iter_mut().map(compile).collect::<Result<Vec<_>, _>>()?.leak();
    scripts.iter().try_fold(None, |_, script| match engine.run(script) {
        Err(Error::Unsettled) if setting.test262_host => Ok(None),
        result => result.map(Some),
    })
}

/// The program that the arguments name, or `None` if it is to be typed. They are left as the script is to see them.
fn choose_program(arguments: &mut Run) -> Result<Option<Program>, Failure> {
    let goal = arguments.grammar.goal();
    if arguments.mode.test {
        return test_files::program(&std::mem::take(&mut arguments.program)).map(Some);
    }
    if let Some(code) = arguments.eval.take().or(arguments.print.clone()) {
        return Ok(Some(Program::from_code(code, goal)));
    }
    match arguments.program.first_mut() {
        Some(path) => {
            *path = files::locate(Path::new(path))?.into();
            let trust = if arguments.setting.sandbox { Trust::SourceOnly } else { Trust::Code };
            Program::read_any(Path::new(path), goal, trust).map(Some)
        }
        None if arguments.mode.interactive || io::stdin().is_terminal() => Ok(None),
        None => Program::read(Path::new("-"), goal).map(Some),
    }
}

fn check(mut program: Program) -> Result<(), Failure> {
    let compiled = program.check();
    compiled.map_err(|error| Failure::of(&error, Sources { programs: slice::from_ref(&program), sandbox: None }))
}

/// Runs the programs, and prints the value of the last. That may have an `await` or an `import`, as in the REPL.
fn run_and_print(engine: &mut Engine, setting: &Setting, programs: &mut [Program]) -> Result<(), Error> {
    let log = engine.eval::<Value>("console.log")?;
    let Some((last, earlier)) = programs.split_last_mut() else { return Ok(()) };
    let value = if let Some(input) = Input::of_module(&last.name, &last.text).filter(|_| last.goal != Goal::Script) {
        run_all(engine, setting, earlier)?;
        Some(input.evaluate(engine)?)
    } else {
        run_all(engine, setting, programs)?
    };
    value.map_or(Ok(()), |value| engine.call(&log, (value,)))
}

fn run(mut arguments: Run, is_debugged: bool) -> Result<(), Failure> {
    arguments.setting.tools.check()?;
    if arguments.mode.watch && arguments.mode.watch_list.is_none() {
        return watch::run(&arguments);
    }
    let Some(mut program) = choose_program(&mut arguments)? else { return interact(&arguments.setting) };
    if arguments.mode.check {
        return check(program);
    }
    if arguments.setting.strict_types && program.stored.is_some() {
        strict_types::add_to(&mut program)?;
    }
    arguments.setting.strict_types |= strict_types::is_remembered(&program);
    let setting = &arguments.setting;
    env_file::load(&setting.env_file)?;
    let sandbox = setting.sandbox.then(|| program.folder());
    let bundle = program.stored.as_ref().map(|(bundle, _)| bundle);
    let name = program.name.clone();
    let mut builder = builder(setting, sandbox.as_deref(), bundle, &arguments.program)?.program_name(&name);
    if let Some(list) = arguments.mode.watch_list.as_ref().filter(|_| bundle.is_none()) {
        builder = watch::listing(builder, list, sandbox.clone().map_or(Access::Full, Access::Sandbox));
    }
    let mut engine = ManuallyDrop::new(if is_debugged { debug::engine(builder, &program)? } else { build(builder)? });
    let mut programs: Vec<_> = includes(setting)?.into_iter().chain([program]).collect();
    let main = |engine: &mut Engine| match arguments.print {
        Some(_) => run_and_print(engine, setting, &mut programs),
        None => run_all(engine, setting, &mut programs).map(drop),
    };
    let result = if arguments.mode.interactive { engine.as_one_run(main) } else { engine.as_process(main) };
    let sources = Sources { programs: &programs, sandbox: sandbox.as_deref() };
    let failure = |error| match error {
        // A harness reads the error's name from the start of the report.
        Error::Syntax(_) | Error::Thrown(_) if setting.test262_host => Failure::Uncaught(format!("{error:#}\n")),
        _ => Failure::of(&error, sources),
    };
    let result = match result {
        // Only `quit` interrupts a debugged script.
        Err(Error::Limit(Limit::Interrupted)) if is_debugged => Ok(()),
        Err(Error::Limit(Limit::Exit)) => Ok(()),
        result if arguments.mode.interactive => {
            if let Err(error) = result {
                failure(error).announce();
            }
            repl::run(&mut engine, sources)
        }
        result => result.map_err(failure),
    };
    finish(&engine, setting, &name, result)
}

fn interact(setting: &Setting) -> Result<(), Failure> {
    setting.tools.check()?;
    env_file::load(&setting.env_file)?;
    let (mut programs, sandbox) = (includes(setting)?, setting.sandbox.then_some(Path::new(".")));
    let mut engine = build(builder(setting, sandbox, None, &[])?)?;
    let included = run_all(&mut engine, setting, &mut programs);
    let sources = Sources { programs: &programs, sandbox };
    included.map_err(|error| Failure::of(&error, sources))?;
    let result = repl::run(&mut engine, sources);
    finish(&engine, setting, "<repl>", result)
}

/// Writes the figures that were asked for, and lets the script choose the exit code of a run that went well.
fn finish(engine: &Engine, setting: &Setting, program: &str, result: Result<(), Failure>) -> Result<(), Failure> {
    setting.limits.report(engine);
    let result = result.map_err(Failure::announce);
    result.and(setting.tools.report(engine, program).map_err(Failure::announce)).map_err(Failure::Chosen)?;
    engine.exit_code().map_or(Ok(()), |code| Err(Failure::Chosen(code as u8)))
}

fn compile(arguments: Compile) -> Result<(), Failure> {
    let mut program = Program::read(&arguments.file, arguments.grammar.goal())?;
    if arguments.strict_types {
        strict_types::add_to(&mut program)?;
    }
    let rejected = |error: &Error| Failure::of(error, Sources { programs: slice::from_ref(&program), sandbox: None });
    let script = Script::compile(&program.name, &program.text, program.goal).map_err(|error| rejected(&error))?;
    let loader = NodeLoader::new(Access::Full);
    let bundle = match arguments.strict_types {
        true => Bundle::with_imports(script, &program.text, &StrictLoader(loader)),
        false => Bundle::with_imports(script, &program.text, &loader),
    };
    let bundle = bundle.map_err(|error| {
        error
            .get_ref()
            .and_then(|cause| cause.downcast_ref())
            .map_or_else(|| Failure::Usage(error.to_string()), rejected)
    })?;
    let output = arguments.output.unwrap_or_else(|| arguments.file.with_extension("sbc"));
    let written = stored::write(&output, &bundle.to_bytes().map_err(|error| rejected(&error))?);
    written.map_err(|error| Failure::Usage(format!("cannot write {}: {error}", output.display())))
}

fn dump(arguments: Dump) -> Result<(), Failure> {
    let mut program = Program::read_any(&arguments.file, arguments.grammar.goal(), Trust::Code)?;
    if arguments.strict_types {
        strict_types::add_to(&mut program)?;
    }
    let stage = arguments.stage().ok_or(Failure::Usage("--dot draws only the cfg and ssa stages".to_owned()))?;
    let script = program.script(|name, text, goal| Script::compile(name, text, goal));
    let mut engine = build(arguments.engine.builder())?;
    let listing = script.and_then(|script| engine.dump(&script, stage));
    let sources = Sources { programs: slice::from_ref(&program), sandbox: None };
    output::print(&listing.map_err(|error| Failure::of(&error, sources))?);
    Ok(())
}

fn info(arguments: Info) -> Result<(), Failure> {
    let BuildInfo { dispatch, target, features, templates, opcodes, handlers, .. } = BuildInfo::CURRENT;
    let version = env!("CARGO_PKG_VERSION");
    let feature_list: Vec<_> = features.split_whitespace().collect();
    let text = match arguments.opcode {
        Some(name) => {
            BuildInfo::CURRENT.describe_opcode(&name).ok_or(Failure::Usage(format!("no opcode is named {name}")))?
        }
        None if arguments.json => format!(
            "{{\"version\": \"{version}\", \"dispatch\": \"{dispatch}\", \
             \"target\": \"{target}\", \"features\": {feature_list:?}, \
             \"templates\": {templates}, \"opcodes\": {opcodes}, \"handlers\": {handlers}}}\n"
        ),
        None => format!(
            "stampede {version}\ntarget: {target}\nfeatures: {features}\ndispatch: {dispatch}\n\
             templates: {templates}\nopcodes: {opcodes}\nhandlers: {handlers}\n"
        ),
    };
    output::print(&text);
    Ok(())
}
