//! `stampede debug`: reads commands at each pause, from a terminal or a pipe.

mod command;

use std::fs;
use std::io::{self, IsTerminal};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use stampede::{BreakpointId, Engine, EngineBuilder, Location, Pause, PauseReason, Resume, Scope, StackFrame, Value};

use self::command::{Command, HELP};
use crate::files::Program;
use crate::{Failure, names, output, report};

/// The most frames that `bt` lists, and the most characters that are shown of a line.
const MOST_SHOWN: usize = 200;

/// An engine that will pause before its first statement.
pub fn engine(builder: EngineBuilder, program: &Program) -> Result<Engine, Failure> {
    let editor = io::stdin().is_terminal().then(DefaultEditor::new).transpose();
    let cannot_start = |error: &dyn std::error::Error| Failure::Usage(format!("cannot start the debugger: {error}"));
    let mut session = Session {
        editor: editor.map_err(|error| cannot_start(&error))?,
        program: program.name.clone(),
        stored_text: program.text.clone(),
        breakpoints: Vec::new(),
        last_step: None,
        has_run: false,
        is_detached: false,
    };
    let engine = crate::build(builder.on_pause(move |pause| session.attend(pause)))?;
    if let Some(debugger) = engine.debugger() {
        debugger.pause_at_next_statement();
        debugger.pause_on_uncaught(true);
    }
    if io::stdin().is_terminal() {
        let handle = engine.interrupt_handle();
        ctrlc::set_handler(move || handle.pause()).map_err(|error| cannot_start(&error))?;
    }
    Ok(engine)
}

struct Session {
    editor: Option<DefaultEditor>,
    program: String,
    /// The program's source, in case it is in no file.
    stored_text: String,
    /// Each with the place that was asked for, and its condition.
    breakpoints: Vec<(BreakpointId, String, Option<String>)>,
    /// What an empty line repeats.
    last_step: Option<Resume>,
    has_run: bool,
    /// Whether the input has ended.
    is_detached: bool,
}

/// The frames of a pause, and the one that commands look at.
struct Stack {
    frames: Vec<StackFrame>,
    selected: usize,
}

impl Stack {
    fn location(&self) -> Option<&Location> {
        self.frames.get(self.selected)?.location.as_ref()
    }

    fn describe(&self, number: usize) -> String {
        let frame = self.frames.get(number);
        frame.map(|frame| names::function_at(&frame.function.name, frame.location.as_ref())).unwrap_or_default()
    }
}

fn show(pause: &mut Pause, value: &Value) -> String {
    pause.context().inspect(value).unwrap_or_else(|error| error.to_string())
}

/// A value that has been thrown, without its stack trace.
fn summary(pause: &mut Pause, value: &Value) -> String {
    show(pause, value).split("\n    at ").next().unwrap_or_default().to_owned()
}

impl Session {
    fn attend(&mut self, pause: &mut Pause) -> Resume {
        if self.is_detached {
            return Resume::Continue;
        }
        let frames: Vec<_> = pause.frames().collect();
        let mut stack = Stack { selected: frames.iter().position(|it| it.location.is_some()).unwrap_or(0), frames };
        let why = match pause.reason().clone() {
            PauseReason::Breakpoint(id) => match pause.condition_error() {
                Some(error) => format!("The condition threw {}\nBreakpoint {id}, ", summary(pause, &error)),
                None => format!("Breakpoint {id}, "),
            },
            PauseReason::Uncaught(exception) => format!("Uncaught {}\n", summary(pause, &exception)),
            PauseReason::DebuggerStatement => "Debugger statement, ".to_owned(),
            PauseReason::Throw(exception) => format!("Thrown: {}\n", show(pause, &exception)),
            PauseReason::SteppedOut(Some(result)) => format!("Value returned: {}\n", show(pause, &result)),
            _ => String::new(),
        };
        output::print(&(why + &self.place(&stack)));
        while let Some(input) = self.read() {
            let command = match (input.trim(), self.last_step.take()) {
                ("", Some(step)) if self.editor.is_some() => Ok(Command::Resume(step)),
                ("", _) => continue,
                (input, _) => Command::parse(input),
            };
            if let Ok(Command::Resume(resume)) = command {
                (self.last_step, self.has_run) = (Some(resume), true);
                return resume;
            }
            let answer = command.and_then(|command| self.obey(command, pause, &mut stack));
            output::print(&answer.unwrap_or_else(|complaint| complaint + "\n"));
        }
        self.is_detached = true;
        self.breakpoints.drain(..).for_each(|(id, ..)| pause.debugger().remove_breakpoint(id));
        pause.debugger().pause_on_throw(false);
        // Ctrl-C is taken, so at a terminal nothing else could stop the script.
        if self.editor.is_some() { Resume::Stop } else { Resume::Continue }
    }

    /// The next line of input, or `None` at its end.
    fn read(&mut self) -> Option<String> {
        let Some(editor) = &mut self.editor else { return io::stdin().lines().next()?.ok() };
        loop {
            match editor.readline("(stampede) ") {
                Err(ReadlineError::Interrupted) => {}
                line => return line.ok().inspect(|line| _ = editor.add_history_entry(line)),
            }
        }
    }

    fn obey(&mut self, command: Command, pause: &mut Pause, stack: &mut Stack) -> Result<String, String> {
        let selected = stack.selected;
        let mut select = |number: Option<usize>| {
            stack.selected = number.filter(|&number| number < stack.frames.len()).ok_or("There is no such frame.")?;
            Ok::<_, String>(format!("#{} {}", stack.selected, self.place(stack)))
        };
        Ok(match command {
            Command::Resume(_) | Command::Help => HELP.to_owned(),
            Command::Break { file, line, condition } => self.add_breakpoint(pause, stack, file, line, condition)?,
            Command::BreakIn { function, condition } => {
                let id = pause.debugger().add_function_breakpoint(function, condition);
                let breakpoint = (id, function.to_owned(), condition.map(str::to_owned));
                describe_breakpoint(pause, self.breakpoints.push_mut(breakpoint))
            }
            Command::Delete(number) => {
                let chosen = self.breakpoints.extract_if(.., |(id, ..)| number.is_none_or(|it| it == id.to_string()));
                let count = chosen.map(|(id, ..)| pause.debugger().remove_breakpoint(id)).count();
                if count == 0 { "There is no such breakpoint.\n".to_owned() } else { String::new() }
            }
            Command::Breakpoints if self.breakpoints.is_empty() => "No breakpoints.\n".to_owned(),
            Command::Breakpoints => self.breakpoints.iter().map(|it| describe_breakpoint(pause, it)).collect(),
            Command::CatchThrow(pauses) => {
                pause.debugger().pause_on_throw(pauses);
                format!("A throw will {}pause the script.\n", if pauses { "" } else { "not " })
            }
            Command::Backtrace => {
                let lines = (0..stack.frames.len().min(MOST_SHOWN)).map(|it| format!("#{it} {}\n", stack.describe(it)));
                let rest = stack.frames.len().saturating_sub(MOST_SHOWN);
                lines.chain((rest > 0).then(|| format!("... and {rest} more\n"))).collect()
            }
            Command::Frame(number) => select(number.or(Some(selected)))?,
            Command::Up => select(selected.checked_add(1))?,
            Command::Down => select(selected.checked_sub(1))?,
            Command::Print(text) => {
                // In brackets, `{ a, b }` is an object and not a block.
                let text = if text.starts_with('{') { format!("({text}\n)") } else { text.to_owned() };
                let value = pause.evaluate(stack.selected, &text).map_err(|error| error.to_string())?;
                show(pause, &value) + "\n"
            }
            Command::Locals => variables(pause, stack.selected, |scope| scope != Scope::TopLevel),
            Command::Globals => {
                let is_top_level = stack.frames.get(selected).is_some_and(|it| it.function.name == "<top level>");
                variables(pause, stack.selected, |scope| is_top_level || scope == Scope::TopLevel)
            }
            Command::List(line) => {
                let here = stack.location().ok_or("A native function has no source.")?;
                let middle = line.unwrap_or(here.line);
                self.source_lines(here, middle.saturating_sub(5)..=middle.saturating_add(5))
            }
        })
    }

    fn add_breakpoint(
        &mut self,
        pause: &Pause,
        stack: &Stack,
        file: Option<&str>,
        line: Option<u32>,
        condition: Option<&str>,
    ) -> Result<String, String> {
        let here = stack.location();
        let line = line.or(here.map(|here| here.line)).ok_or("Which line?")?;
        let source = match file {
            Some(file) => fs::canonicalize(file).map_or_else(|_| file.to_owned(), |path| path.display().to_string()),
            // The first pause may be in a module that the program imports.
            None => here.filter(|_| self.has_run).map_or(&self.program, |here| &here.source).clone(),
        };
        let id = pause.debugger().add_breakpoint(&source, line, condition);
        let breakpoint = (id, format!("{}:{line}", names::file(&source)), condition.map(str::to_owned));
        Ok(describe_breakpoint(pause, self.breakpoints.push_mut(breakpoint)))
    }

    /// The selected frame, and its line of source.
    fn place(&self, stack: &Stack) -> String {
        let line = stack.location().map(|here| self.source_lines(here, here.line..=here.line));
        format!("{}\n{}", stack.describe(stack.selected), line.unwrap_or_default())
    }

    fn source_lines(&self, here: &Location, wanted: std::ops::RangeInclusive<u32>) -> String {
        let in_file = fs::read(&here.source).and_then(stampede::decode_source).ok();
        let text = in_file.or_else(|| (here.source == self.program).then(|| self.stored_text.clone()));
        let text = text.unwrap_or_default().replace("\r\n", "\n");
        let lines = (1..).zip(text.split_terminator(report::LINE_ENDS)).filter(|(number, _)| wanted.contains(number));
        let shown = |(number, line): (u32, &str)| {
            let line: String = line.chars().take(MOST_SHOWN).collect();
            format!("{number}\t{}\n", names::printable(&line.replace('\t', "    ")))
        };
        lines.map(shown).collect()
    }
}

fn describe_breakpoint(pause: &Pause, (id, asked, condition): &(BreakpointId, String, Option<String>)) -> String {
    let found = pause.debugger().breakpoint_location(*id);
    let pending = if asked.contains(':') { ", pending until code is loaded there" } else { "" };
    let place = found.map_or_else(|| format!("{asked}{pending}"), |it| names::line(&it));
    format!("Breakpoint {id} at {place}{}\n", condition.as_ref().map(|it| format!(" if {it}")).unwrap_or_default())
}

fn variables(pause: &mut Pause, frame: usize, is_wanted: impl Fn(Scope) -> bool) -> String {
    let variables = pause.variables(frame).into_iter().filter(|variable| is_wanted(variable.scope));
    let lines = variables.map(|variable| {
        let value = variable.value.map_or_else(|| "<uninitialized>".to_owned(), |value| show(pause, &value));
        format!("{} = {value}{}\n", variable.name, if variable.scope == Scope::Closure { "  (closure)" } else { "" })
    });
    Some(lines.collect::<String>()).filter(|lines| !lines.is_empty()).unwrap_or_else(|| "No variables.\n".to_owned())
}
