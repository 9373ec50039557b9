//! The observer API.

use std::cell::RefCell;
use std::num::NonZeroU32;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use stampede::{Context, Engine, EngineBuilder, Error, FunctionInfo, Goal, Limit, Location, Observer, Outcome};
use stampede::{Script, Start, Value};

use super::run;
use crate::support::checks;

checks! {
    "tools/observers/";
    calls_have_their_results,
    natives_and_their_callbacks_nest,
    an_exception_ends_each_frame_that_it_drops,
    a_constructor_ends_with_what_new_gives,
    a_generator_has_a_pair_for_each_stretch,
    an_async_function_has_a_pair_for_each_stretch,
    a_tail_call_ends_its_caller,
    a_limit_ends_all_that_has_begun,
    each_observer_is_asked_once_and_gets_only_its_own,
    an_observer_can_run_script,
    a_panic_reaches_the_caller,
}

type Log = Rc<RefCell<Vec<String>>>;

/// Logs the functions whose names it lists, and panics unless begins and ends nest.
#[derive(Clone, Default)]
struct Logger {
    names: &'static str,
    log: Log,
    asked: Log,
    open: Rc<RefCell<Vec<u64>>>,
}

fn brief(cx: &mut Context, value: &Value) -> String {
    cx.inspect(value).unwrap_or_default().split([':', '\n']).next().unwrap().to_owned()
}

impl Observer for Logger {
    fn wants(&self, function: &FunctionInfo) -> bool {
        self.asked.borrow_mut().push(function.name.clone());
        self.names.split(' ').any(|name| name == function.name || name == "*")
    }

    fn begin(&self, _: &mut Context, function: &FunctionInfo, start: Start) {
        self.open.borrow_mut().push(function.id);
        self.log.borrow_mut().push(format!("{}{}(", if start == Start::Call { "" } else { "~" }, function.name));
    }

    fn end(&self, cx: &mut Context, function: &FunctionInfo, outcome: Outcome) {
        assert_eq!(self.open.borrow_mut().pop(), Some(function.id));
        let text = match outcome {
            Outcome::Returned(value) => format!("={})", brief(cx, &value)),
            Outcome::Threw(value) => format!("!{})", brief(cx, &value)),
            Outcome::Yielded(value) => format!("yield {})", brief(cx, &value)),
            Outcome::Awaiting(value) => format!("await {})", brief(cx, &value)),
            other => format!("{other:?})"),
        };
        self.log.borrow_mut().push(text);
    }

    fn thrown(&self, cx: &mut Context, exception: Value, location: Option<Location>) {
        let text = format!("throw {}@{}", brief(cx, &exception), location.unwrap().line);
        self.log.borrow_mut().push(text);
    }
}

fn log_with(builder: EngineBuilder, names: &'static str, text: &str) -> (String, Result<Value, Error>) {
    let logger = Logger { names, ..Logger::default() };
    let result = run(&mut builder.observer(logger.clone()).build(), text);
    assert_eq!(*logger.open.borrow(), [0; 0]);
    (logger.log.take().join(" "), result)
}

/// The log, which must be the same however the code is linked.
fn log(names: &'static str, text: &str) -> Result<String, Error> {
    let (log, result) = log_with(Engine::builder(), names, text);
    let stressed = Engine::builder().gc_stress(NonZeroU32::MIN).max_instructions(u64::MAX).profile_opcodes();
    for builder in [Engine::builder().without_specialization(), stressed] {
        assert_eq!(log_with(builder, names, text).0, log);
    }
    result.map(|_| log)
}

fn calls_have_their_results() -> Result<(), Error> {
    let text = "function f(n) { return n ? f(n - 1) + 1 : 0 } f(2)";
    assert_eq!(log("*", text)?, "<top level>( f( f( f( =0) =1) =2) =2)");
    // A loop that starts at the first instruction must not begin the function again.
    assert_eq!(log("f", "function f(n) { do n--; while (n) } f(3)")?, "f( =undefined)");
    let text = "function f() { return this.x + arguments[6] } f.call({ x: 1 }, 0, 0, 0, 0, 0, 0, 2); f.bind(0)()";
    assert_eq!(log("f", text)?, "f( =3) f( =NaN)");
    Ok(())
}

fn natives_and_their_callbacks_nest() -> Result<(), Error> {
    let text = "const f = x => Math.abs(x); [-1, -2, -3].every(f); new Array(0)";
    assert_eq!(
        log("every f abs Array", text)?,
        "every( f( abs( =1) =1) f( abs( =2) =2) f( abs( =3) =3) =true) Array( =[])"
    );
    Ok(())
}

fn an_exception_ends_each_frame_that_it_drops() -> Result<(), Error> {
    let text = "
        function inner() { throw 1 }
        function middle() { try { [0].forEach(inner) } finally { tidy() } }
        function tidy() {}
        function outer() { try { middle() } catch { return 2 } }
        outer();
        try { JSON.parse('{') } catch {}";
    assert_eq!(
        log("inner middle tidy outer forEach parse", text)?,
        "outer( middle( forEach( inner( throw 1@2 !1) !1) tidy( =undefined) !1) =2) parse( throw SyntaxError@7 !SyntaxError)"
    );
    let (log, result) = log_with(Engine::builder().stack_size(50), "f", "function f() { f() } f()");
    assert_eq!(result.unwrap_err().to_string(), "RangeError: Maximum call stack size exceeded");
    assert_eq!((log.matches("f(").count(), log.matches("!RangeError)").count()), (49, 49));
    Ok(())
}

fn a_constructor_ends_with_what_new_gives() -> Result<(), Error> {
    let text =
        "function A() { return 1 } class B extends A { constructor() { super(); return 1 } } try { new B } catch {}";
    assert_eq!(log("A B", text)?, "B( A( =B {}) throw TypeError@1 !TypeError)");
    Ok(())
}

fn a_generator_has_a_pair_for_each_stretch() -> Result<(), Error> {
    let start = "g( yield undefined) ~g( yield 1)";
    let g = |rest: &str| log("g", &format!("function* g() {{ try {{ return yield 1 }} finally {{ }} }} {rest}"));
    assert_eq!(g("for (const _ of g());")?, format!("{start} ~g( =undefined)"));
    assert_eq!(g("const it = g(); it.next(); it.next(2)")?, format!("{start} ~g( =2)"));
    assert_eq!(g("const it = g(); it.next(); it.return(3)")?, format!("{start} ~g( =3)"));
    assert_eq!(g("const it = g(); it.next(); try { it.throw(4) } catch {}")?, format!("{start} ~g( throw 4@1 !4)"));
    assert_eq!(g("g().next()")?, start);
    Ok(())
}

fn an_async_function_has_a_pair_for_each_stretch() -> Result<(), Error> {
    let text = "async function f() { const n = await 1; await g().catch(() => {}); return n } async function g() { throw 2 } f()";
    assert_eq!(log("f g", text)?, "f( await 1) ~f( g( throw 2@1 !2) await Promise { <pending> }) ~f( =1)");
    let text = "async function* g() { yield 1 } const it = g(); it.next(); it.next()";
    assert_eq!(log("g", text)?, "g( yield undefined) ~g( await 1) ~g( yield 1) ~g( =undefined)");
    Ok(())
}

fn a_tail_call_ends_its_caller() -> Result<(), Error> {
    let text = "'use strict'; const even = n => n ? odd(n - 1) : true, odd = n => n ? even(n - 1) : false; even(2000)";
    let (log, result) = log_with(Engine::builder(), "even", text);
    let [begins, taken_over, returned] = ["even(", "TailCalled)", "=true)"].map(|event| log.matches(event).count());
    assert!(begins == 1001 && taken_over > 500 && taken_over + returned == begins, "{taken_over} {returned}");
    result.map(drop)
}

fn a_limit_ends_all_that_has_begun() -> Result<(), Error> {
    let text = "
        function* g() { for (;;) yield [1].map(x => x) }
        async function f() { for (const _ of g()) try { await 0; throw 1 } catch {} }
        f()";
    // The limit is reached at each place in turn.
    for limit in 1..200 {
        let (_, result) = log_with(Engine::builder().max_instructions(limit), "*", text);
        assert!(matches!(result, Err(Error::Limit(Limit::Instructions))));
    }
    let (log, _) = log_with(Engine::builder().max_instructions(1000), "f map", "[0].map(function f() { for (;;); })");
    assert_eq!(log, "map( f( Stopped) Stopped)");
    Ok(())
}

fn each_observer_is_asked_once_and_gets_only_its_own() -> Result<(), Error> {
    let (first, second) = (Logger { names: "a b", ..Logger::default() }, Logger { names: "b", ..Logger::default() });
    let mut engine = Engine::builder().observer(first.clone()).observer(second.clone()).build();
    let text = "for (var i = 0; i < 2; i++) (function a() { (function b() { return Math.abs(1) })() })()";
    let script = Script::compile("test.js", text, Goal::Script)?;
    engine.run(&script).and(engine.run(&script))?;
    assert_eq!(first.log.take().join(" "), ["a( b( =1) =undefined)"; 4].join(" "));
    assert_eq!(second.log.take().join(" "), ["b( =1)"; 4].join(" "));
    assert!([first, second].iter().all(|logger| *logger.asked.borrow() == ["<top level>", "a", "b", "abs"]));
    Ok(())
}

/// Runs its script at every event.
struct Meddler(&'static str);

impl Observer for Meddler {
    fn begin(&self, cx: &mut Context, _: &FunctionInfo, _: Start) {
        cx.eval::<()>(self.0).unwrap();
    }

    fn end(&self, cx: &mut Context, function: &FunctionInfo, _: Outcome) {
        self.begin(cx, function, Start::Call);
    }
}

fn an_observer_can_run_script() -> Result<(), Error> {
    let meddler =
        Meddler("globalThis.events = (globalThis.events ?? 0) + 1; try { new function () { throw 0 } } catch {}");
    let mut engine = Engine::builder().observer(meddler).gc_stress(NonZeroU32::MIN).build();
    let text =
        "function F(...all) { throw new.target.name + all[1] } try { new F(1, 2) } catch (error) { error + events }";
    assert_eq!(engine.eval::<String>(text)?, "F23");
    Ok(())
}

fn a_panic_reaches_the_caller() -> Result<(), Error> {
    struct Fragile;
    impl Observer for Fragile {
        fn begin(&self, _: &mut Context, function: &FunctionInfo, _: Start) {
            if function.name == "f" {
                std::panic::resume_unwind(Box::new("broken"));
            }
        }
    }
    let mut engine = Engine::builder().observer(Fragile).build();
    let panic = catch_unwind(AssertUnwindSafe(|| engine.eval::<()>("(function f() { for (;;); })()"))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"broken"));
    assert_eq!(engine.eval::<i32>("6 * 7")?, 42);
    Ok(())
}
