//! Rust closures as JS functions, and calls in the other direction.

use std::cell::RefCell;
use std::rc::Rc;

use stampede::{Context, Engine, Error, Rest, Value};

fn main() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.add_function("sum", |Rest(terms): Rest<f64>| terms.iter().sum::<f64>())?;
    // An `Err` is thrown.
    engine.add_function("parsePort", |text: String| text.parse::<u16>())?;
    // A closure that starts with the context can call back.
    engine.add_function("twice", |cx: &mut Context, step: Value, start: f64| {
        let once: f64 = cx.call(&step, (start,))?;
        cx.call::<f64>(&step, (once,))
    })?;
    // Closures need not be `Send`.
    let log = Rc::new(RefCell::new(Vec::new()));
    let sink = Rc::clone(&log);
    engine.add_function("log", move |line: String| sink.borrow_mut().push(line))?;

    engine.eval::<()>(
        "log(`sum: ${sum(1, 2, 3)}, twice: ${twice(n => n * n, 3)}`);
         try { parsePort('70000') } catch (error) { log(`caught ${error}`) }
         function greet(name) { return `Hello, ${name}` }",
    )?;
    let greet = engine.global("greet")?;
    println!("{}\n{}", log.borrow().join("\n"), engine.call::<String>(&greet, ("Rust",))?);
    Ok(())
}
