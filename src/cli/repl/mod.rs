//! The read-eval-print loop.
//!
//! The line editor has a thread of its own, so that timers fire while it waits for a key. It sends each line here, and
//! draws no prompt until it is told which.

mod editor;
mod input;

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;
use std::{fs, io};

use stampede::{Engine, Error, Limit, Value, decode_source};

use self::editor::{Event, Prompt};
pub use self::input::Input;
use crate::Failure;
use crate::output::{self, Palette};
use crate::report::{Sources, report};

const HELP: &str = "\
.break   Drops the lines of an unfinished input
.exit    Leaves, as Ctrl-D does
.help    Shows this
.load F  Runs the file F as if it had been typed
Tab completes a name, and Ctrl-C stops what is running. `_` holds the last result.
";

/// Puts a result in `_`, unless the user has put something else there.
const REMEMBER: &str = "((last) => (value) => { if (Object.is(globalThis._, last)) globalThis._ = last = value })()";

/// The names of all the properties that a value has or inherits.
const LIST_PROPERTIES: &str = "(value) => {
    const names = [];
    for (let link = value; link != null && names.length < 1e4; link = Object.getPrototypeOf(link))
        if (!(link.length > 1e3)) names.push(...Object.getOwnPropertyNames(link));
    return names;
}";

pub fn run(engine: &mut Engine, sources: Sources) -> Result<(), Failure> {
    let cannot_start = |error: &dyn std::error::Error| Failure::Usage(format!("cannot start the REPL: {error}"));
    let interrupt = engine.interrupt_handle();
    ctrlc::set_handler(move || interrupt.interrupt()).map_err(|error| cannot_start(&error))?;
    let remember = engine.eval(REMEMBER).map_err(|error| cannot_start(&error))?;
    output::print(&format!("Stampede {}. Type .help for help.\n", env!("CARGO_PKG_VERSION")));
    let (prompts, next_prompt) = mpsc::channel();
    let events = editor::start(next_prompt).map_err(|error| cannot_start(&error))?;
    let (mut pending, mut was_cancelled) = (String::new(), false);
    while prompts.send(if pending.is_empty() { Prompt::First } else { Prompt::More }).is_ok() {
        let mut event = next_event(engine, &events, sources);
        while let Event::Complete(path, reply) = event {
            reply.send(names_in(engine, &path).unwrap_or_default()).ok();
            event = next_event(engine, &events, sources);
        }
        let is_idle_cancel = matches!(event, Event::Cancel) && pending.is_empty();
        match event {
            Event::Line(line) if line.trim() == ".exit" => break,
            Event::Line(line) if line.trim() == ".help" => output::print(HELP),
            Event::Line(line) if line.trim() == ".break" => pending.clear(),
            Event::Line(line) if pending.is_empty() && line.split_whitespace().next() == Some(".load") => {
                match load(engine, line.trim().trim_start_matches(".load").trim(), &remember) {
                    Err(Error::Limit(Limit::Exit)) => break,
                    result => result.unwrap_or_else(|error| complain(&error, sources)),
                }
            }
            Event::Line(line) => {
                pending += &(line + "\n");
                match if pending.trim().is_empty() { Some(Ok(())) } else { answer(engine, &pending, &remember) } {
                    None => {}
                    Some(Err(Error::Limit(Limit::Exit))) => break,
                    Some(result) => {
                        result.unwrap_or_else(|error| complain(&error, sources));
                        pending.clear();
                    }
                }
            }
            Event::Cancel if is_idle_cancel && was_cancelled => break,
            Event::Cancel if is_idle_cancel => output::print("(To leave, press Ctrl-C again or Ctrl-D)\n"),
            Event::Cancel => pending.clear(),
            Event::End | Event::Complete(..) => break,
        }
        was_cancelled = is_idle_cancel;
    }
    Ok(())
}

/// Runs the event loop until the editor has something.
fn next_event(engine: &mut Engine, events: &Receiver<Event>, sources: Sources) -> Event {
    loop {
        let received = match engine.step() {
            Ok(Some(time)) => events.recv_timeout(time.saturating_duration_since(Instant::now())),
            Ok(None) => events.recv().map_err(RecvTimeoutError::from),
            Err(Error::Limit(Limit::Exit)) => return Event::End,
            Err(error) => {
                complain(&error, sources);
                continue;
            }
        };
        match received {
            Ok(event) => return event,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Event::End,
        }
    }
}

fn complain(error: &Error, sources: Sources) {
    output::print(&report(error, sources, Palette::of(&io::stdout())));
}

/// Runs `text` and prints its value; or gives `None` if the text needs more lines.
fn answer(engine: &mut Engine, text: &str, remember: &Value) -> Option<Result<(), Error>> {
    let input = Input::compile(text).transpose()?;
    let shown = input.and_then(|input| engine.as_one_run(|engine| input.evaluate(engine))).and_then(|value| {
        engine.call::<()>(remember, (value.clone(),))?;
        engine.inspect(&value)
    });
    Some(shown.map(|text| output::print(&(text + "\n"))))
}

/// `.load path`
fn load(engine: &mut Engine, path: &str, remember: &Value) -> Result<(), Error> {
    let text =
        fs::read(path).and_then(decode_source).map_err(|error| Error::new(format!("Cannot read {path}: {error}")))?;
    answer(engine, &(text + "\n"), remember).unwrap_or_else(|| Err(Error::new(format!("{path} ends in mid-statement"))))
}

/// The properties of the value at a path of names with dots between, or the global names for an empty path.
fn names_in(engine: &mut Engine, path: &str) -> Result<Vec<String>, Error> {
    if path.is_empty() { engine.global_names() } else { engine.eval(&format!("({LIST_PROPERTIES})({path})")) }
}
