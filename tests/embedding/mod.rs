//! The public API, as an embedder uses it.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;
use std::{future, io, thread};

use stampede::{Async, AsyncModuleLoader, Bytes, Class, Compilation, Context, Engine, Error, FromJs, Function, Goal};
use stampede::{Instance, Limit, ModuleLoader, Next, Rest, Script, Value};

use crate::support::checks;

checks! {
    "embedding/";
    a_new_engine_reaches_nothing,
    #[cfg(feature = "intl")]
    the_default_locale_is_a_choice_of_the_builder,
    values_make_the_round_trip,
    conversions_are_strict,
    #[cfg(feature = "serde")]
    serde_works_both_ways,
    #[cfg(feature = "serde")]
    serde_keeps_every_double,
    host_functions_take_typed_arguments,
    a_thrown_value_passes_through_rust_unchanged,
    classes_have_methods_accessors_and_subclasses,
    rust_values_are_dropped_when_collected,
    bytes_cross_without_a_copy,
    a_handle_is_rooted_and_belongs_to_one_engine,
    a_panic_reaches_the_caller,
    errors_say_what_went_wrong_where,
    futures_run_on_tokio,
    a_dropped_wait_can_be_taken_up_again,
    modules_can_load_late,
    only_rejections_left_unhandled_are_reported,
    one_script_runs_on_many_threads,
    hooks_chain_in_order,
    the_api_holds_under_gc_stress,
}

fn thrown(engine: &mut Engine, text: &str) -> String {
    engine.eval::<()>(text).unwrap_err().to_string()
}

fn on_tokio<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap().block_on(future)
}

/// Every module but `missing` exports its own name, and one named `a/b` imports `b` first.
struct Names;

impl ModuleLoader for Names {
    fn resolve(&self, specifier: &str, _: &str) -> io::Result<String> {
        Ok(specifier.to_owned())
    }

    fn load(&self, name: &str) -> io::Result<String> {
        assert_ne!(name, "panic");
        let import = name.split_once('/').map(|(_, rest)| format!("import '{rest}';")).unwrap_or_default();
        if name == "missing" { Err(io::Error::other("gone")) } else { Ok(format!("{import} export default '{name}'")) }
    }
}

impl AsyncModuleLoader for Names {
    fn resolve(&self, specifier: &str, _: &str) -> io::Result<String> {
        Ok(specifier.to_owned())
    }

    async fn load(&self, name: &str) -> io::Result<String> {
        tokio::task::yield_now().await;
        ModuleLoader::load(self, name)
    }
}

fn a_new_engine_reaches_nothing() -> Result<(), Error> {
    let mut engine = Engine::new();
    let present = "['read', 'load', 'print', 'console', 'process', 'require', '$262'].filter(name => name in this)";
    assert!(engine.eval::<Vec<String>>(present)?.is_empty());
    let import = engine.eval("import('./Cargo.toml')")?;
    assert!(engine.wait::<()>(&import).unwrap_err().to_string().contains("no module loader"));
    Ok(())
}

#[cfg(feature = "intl")]
fn the_default_locale_is_a_choice_of_the_builder() -> Result<(), Error> {
    let shown = "new Date(0).toLocaleString(undefined, { timeZone: 'UTC' })";
    let in_locale = |tag| Engine::builder().locale(tag).try_build()?.eval::<String>(shown);
    assert_eq!(Engine::new().eval::<String>(shown)?, "1/1/1970, 12:00:00 AM");
    assert_eq!(in_locale("DE-ch")?, "1.1.1970, 00:00:00");
    assert_eq!(in_locale("en-US-u-hc-h23")?, "1/1/1970, 00:00:00");
    assert_eq!(in_locale("tlh")?, "1/1/1970, 12:00:00 AM");
    assert_eq!(in_locale("de_CH").unwrap_err().to_string(), "RangeError: Invalid language tag: de_CH");
    Ok(())
}

fn values_make_the_round_trip() -> Result<(), Error> {
    type All = (bool, f64, u64, i128, String, Option<u8>, Vec<Vec<i8>>, BTreeMap<String, f32>);
    let map = BTreeMap::from([("__proto__".to_owned(), 0.5), ("1".to_owned(), 2.0)]);
    let all: All = (true, -0.25, u64::MAX, -7, "é😀".into(), None, vec![vec![], vec![-1]], map);
    let mut engine = Engine::new();
    engine.set_global("all", all.clone())?;
    assert_eq!(engine.global::<All>("all")?, all);
    assert_eq!(engine.eval::<String>("typeof all[2] + typeof all[3]")?, "bigintnumber");
    engine.set_global("odd", f64::from_bits(u64::MAX))?;
    assert!(engine.eval::<bool>("Number.isNaN(odd)")?);
    assert_eq!(engine.eval::<HashMap<String, u8>>("({ a: 1, [Symbol()]: 2 })")?, HashMap::from([("a".into(), 1)]));
    Ok(())
}

fn conversions_are_strict() -> Result<(), Error> {
    fn refuses<T: FromJs>(text: &str) {
        assert!(Engine::new().eval::<T>(text).is_err_and(|error| error.to_string().starts_with("TypeError: Expected")));
    }
    ["256", "-1", "1.5", "NaN", "Infinity", "'1'", "256n", "null"].into_iter().for_each(refuses::<u8>);
    refuses::<i64>("2 ** 63");
    refuses::<String>("1");
    refuses::<bool>("0");
    refuses::<Vec<u8>>("({ length: 0 })");
    Ok(())
}

#[cfg(feature = "serde")]
fn serde_works_both_ways() -> Result<(), Error> {
    use stampede::Serde;
    let (mut engine, data) = (Engine::new(), serde_json::json!({ "list": [1, "two", null], "ratio": 0.5 }));
    engine.set_global("data", Serde(&data))?;
    assert_eq!(engine.eval::<Serde<serde_json::Value>>("JSON.stringify = null; data")?.0, data);
    assert!(engine.eval::<Serde<Vec<u8>>>("data.list").unwrap_err().to_string().ends_with("expected u8"));
    assert!(engine.eval::<Serde<serde_json::Value>>("data.self = data").is_err());
    Ok(())
}

#[cfg(feature = "serde")]
fn serde_keeps_every_double() -> Result<(), Error> {
    use stampede::Serde;
    let mut rng = fastrand::Rng::with_seed(crate::support::setting("STAMPEDE_SEED", 0));
    let mut doubles =
        vec![1.0 / 11.0, f64::MAX, f64::MIN, f64::MIN_POSITIVE, 5e-324, 1e21, 2f64.powi(63), 2f64.powi(64)];
    for _ in 0..3000 {
        doubles.extend([f64::from_bits(rng.u64(..)), rng.f64(), rng.u64(..) as f64, rng.i64(..) as f64]);
    }
    doubles.retain(|double| double.is_finite());
    let mut engine = Engine::new();
    engine.set_global("serialized", Serde(&doubles))?;
    engine.set_global("plain", doubles.clone())?;
    assert!(engine.eval::<Vec<f64>>("serialized")? == doubles);
    assert!(engine.eval::<Serde<Vec<f64>>>("plain")?.0 == doubles);
    Ok(())
}

fn host_functions_take_typed_arguments() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.add_function("join", |glue: String, Rest(parts): Rest<String>| parts.join(&glue))?;
    engine.add_function("fail", || Err::<(), _>(Error::range_error("too far")))?;
    engine.add_function("apply", |cx: &mut Context, function: Value| cx.call::<Value>(&function, ()))?;
    assert_eq!(engine.eval::<String>("join('-', 'a', 'b') + join.length + join.name")?, "a-b1join");
    assert_eq!(thrown(&mut engine, "join('-', 2)"), "TypeError: Expected a string, got 2 (argument 2 of join)");
    assert!(engine.eval::<bool>("try { fail() } catch (error) { error instanceof RangeError }")?);
    assert!(thrown(&mut engine, "(function again() { apply(again) })()").starts_with("RangeError"));
    engine.with(|cx| {
        let map = cx.eval("Map")?;
        let map: Value = cx.construct(&map, (vec![("key", 7)],))?;
        assert_eq!(cx.call_method::<u8>(&map, "get", ("key",))?, 7);
        Ok(())
    })
}

fn a_thrown_value_passes_through_rust_unchanged() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.add_function("apply", |cx: &mut Context, function: Value| cx.call::<()>(&function, ()))?;
    assert!(engine.eval::<bool>("const own = {}; try { apply(() => { throw own }) } catch (e) { e === own }")?);
    Ok(())
}

fn classes_have_methods_accessors_and_subclasses() -> Result<(), Error> {
    struct Point(f64);
    let class = Class::new("Point")
        .constructor(|x| Ok(Point(x)))
        .method("plus", |this: &mut Point, other: Instance<Point>| {
            other.try_borrow().map(|other| Instance::new(Point(this.0 + other.0)))
        })
        .method("visit", |_: &mut Point, cx: &mut Context, visitor: Value| cx.call::<()>(&visitor, ()))
        .getter("x", |this| this.0)
        .setter("x", |this, x| this.0 = x);
    let mut engine = Engine::new();
    engine.set_global("Point", class)?;
    engine.add_function("same", |point: Instance<Point>| point)?;
    let program = "class Sub extends Point { twice() { return 2 * this.x } }
        var p = new Sub(1); p.x += 1; [p.twice(), p.plus(new Point(3)).x, same(p) === p, p.plus(new Sub(0)) instanceof Point]";
    assert_eq!(engine.eval::<(f64, f64, bool, bool)>(program)?, (4.0, 5.0, true, true));
    for misuse in ["Point(1)", "Point.prototype.x", "p.plus({})", "p.plus.call(new Map, p)", "p.visit(() => p.x)"] {
        assert!(thrown(&mut engine, misuse).starts_with("TypeError"), "{misuse}");
    }
    Ok(())
}

fn rust_values_are_dropped_when_collected() -> Result<(), Error> {
    let (token, mut engine) = (Rc::new(()), Engine::new());
    let source = Rc::downgrade(&token);
    engine.set_global("Token", Class::new("Token").constructor(move || Ok(source.upgrade())))?;
    engine.eval::<()>("var kept = new Token, weak = new WeakRef(new Token); for (let i = 0; i < 9; i++) new Token")?;
    engine.collect_garbage();
    assert_eq!(Rc::strong_count(&token), 2);
    assert!(engine.eval::<bool>("weak.deref() === undefined")?);
    drop(engine);
    assert_eq!(Rc::strong_count(&token), 1);
    Ok(())
}

fn bytes_cross_without_a_copy() -> Result<(), Error> {
    let (mut engine, data) = (Engine::new(), vec![7; 64]);
    let address = data.as_ptr();
    engine.set_global("data", Bytes(data))?;
    let tail = engine.eval("data[63] = 9; new Uint16Array(data.buffer.transfer(), 62)")?;
    engine.collect_garbage();
    assert_eq!(engine.with(|cx| cx.with_bytes(&tail, |bytes| bytes.as_ptr()))?, address.wrapping_add(62));
    assert_eq!(engine.with(|cx| Bytes::from_js(tail, cx))?.0, [7, 9]);
    engine.set_global("empty", Bytes::default())?;
    assert!(engine.eval::<Bytes>("data")?.0.is_empty() && engine.eval::<Bytes>("empty")?.0.is_empty());
    assert!(engine.eval::<Bytes>("new Uint8Array(new SharedArrayBuffer(8))").is_err());
    Ok(())
}

fn a_handle_is_rooted_and_belongs_to_one_engine() -> Result<(), Error> {
    let (mut first, mut second) = (Engine::new(), Engine::new());
    let function: Value = first.eval("(state => () => state.n)({ n: 5 })")?;
    first.collect_garbage();
    assert_eq!(first.call::<u8>(&function, ())?, 5);
    assert!(matches!(second.call::<()>(&function, ()), Err(Error::ForeignValue)));
    drop(first);
    assert!(matches!(second.set_global("stray", function.clone()), Err(Error::ForeignValue)));
    Ok(())
}

fn a_panic_reaches_the_caller() -> Result<(), Error> {
    struct Brittle;
    impl Drop for Brittle {
        fn drop(&mut self) {
            fail();
        }
    }
    // Unlike `panic!`, this prints nothing.
    fn fail() {
        std::panic::resume_unwind(Box::new("on purpose"))
    }
    let hook = |source: Compilation, next: Next| {
        (source.name == "hooked").then(fail);
        next.compile(source)
    };
    let mut engine = Engine::builder().module_loader(Names).compile_hook(hook).build();
    engine.add_function("fail", fail)?;
    engine.add_function("failLater", || Async(async { fail() }))?;
    engine.add_function("ignore", |cx: &mut Context, function: Value| drop(cx.call::<()>(&function, ())))?;
    engine.set_global("Brittle", Class::new("Brittle").constructor(|| Ok(Brittle)))?;
    for code in ["fail()", "[0].map(fail)", "ignore(fail)", "await failLater()", "await import('hooked')"] {
        let program = format!("(async () => {{ try {{ {code} }} finally {{ globalThis.ranOn = true }} }})()");
        let outcome = catch_unwind(AssertUnwindSafe(|| on_tokio(engine.eval_async::<()>(&program))));
        assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"on purpose"), "{code}");
        assert_eq!(engine.eval::<String>("typeof ranOn")?, "undefined");
    }
    engine.eval::<()>("void new Brittle")?;
    assert!(catch_unwind(AssertUnwindSafe(|| engine.collect_garbage())).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| engine.with(|_| Ok(()).inspect(|()| fail())))).is_err());
    assert_eq!(engine.eval::<u8>("6 * 7")?, 42);
    Ok(())
}

fn errors_say_what_went_wrong_where() -> Result<(), Error> {
    let mut engine = Engine::new();
    let Err(Error::Syntax(fault)) = engine.eval::<()>("1;\nlet = = 2") else { panic!("not a syntax error") };
    assert_eq!(fault.location.map(|place| place.line), Some(2));
    let script =
        engine.compile("app.js", "function save() {\n  throw new RangeError('full')\n}\nsave()", Goal::Script)?;
    let error: Box<dyn std::error::Error + Send + Sync> = engine.run(&script).unwrap_err().into();
    let Some(Error::Thrown(exception)) = error.downcast_ref() else { panic!("not thrown") };
    assert_eq!((exception.name.as_deref(), exception.message.as_str()), (Some("RangeError"), "full"));
    assert!(exception.stack[0].starts_with("save (app.js:2:"));
    let never = engine.eval("new Promise(() => {})")?;
    assert!(matches!(engine.wait::<()>(&never), Err(Error::Unsettled)));
    Ok(())
}

fn futures_run_on_tokio() -> Result<(), Error> {
    let mut engine = Engine::builder().on_unhandled_rejection(|_| panic!("a false alarm")).build();
    engine.add_function("later", |text: String| {
        Async(async move {
            tokio::time::sleep(Duration::from_millis(1)).await;
            text.parse::<u8>()
        })
    })?;
    on_tokio(async {
        assert_eq!(engine.eval_async::<Vec<u8>>("Promise.all(['1', '2'].map(later))").await?, [1, 2]);
        assert!(engine.eval_async::<u8>("later('?')").await.unwrap_err().to_string().contains("invalid digit"));
        let refuse = engine.eval("async () => { throw 1 }")?;
        assert!(matches!(engine.call_async::<()>(&refuse, ()).await, Err(Error::Thrown(_))));
        engine.eval::<()>("var got; later('3').then(n => got = n)")?;
        engine.run_until_idle_async().await?;
        assert_eq!(engine.global::<u8>("got")?, 3);
        Ok(())
    })
}

fn a_dropped_wait_can_be_taken_up_again() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.add_function("pause", || Async(tokio::task::yield_now()))?;
    let promise = engine.eval("pause().then(() => 5)")?;
    let context = &mut std::task::Context::from_waker(std::task::Waker::noop());
    assert!(Box::pin(engine.wait_async::<u8>(&promise)).as_mut().poll(context).is_pending());
    assert_eq!(engine.wait::<u8>(&promise)?, 5);

    let handle = engine.interrupt_handle();
    engine.add_function("forever", move || {
        let handle = handle.clone();
        Async(async move {
            thread::spawn(move || handle.interrupt());
            future::pending::<()>().await
        })
    })?;
    assert!(matches!(on_tokio(engine.eval_async::<()>("forever()")), Err(Error::Limit(Limit::Interrupted))));
    engine.run_until_idle()
}

fn modules_can_load_late() -> Result<(), Error> {
    let mut engine = Engine::builder().async_module_loader(Names).build();
    let main = Script::compile(
        "main",
        "import a from 'a/b/c'; export const b = (await import('b/c')).default + a",
        Goal::Module,
    )?;
    let namespace = on_tokio(engine.run_async(&main))?;
    assert_eq!(engine.with(|cx| cx.get::<String>(&namespace, "b"))?, "b/ca/b/c");
    let error = on_tokio(engine.eval_async::<()>("import('a/missing')")).unwrap_err();
    assert_eq!(error.to_string(), "Error: Cannot import 'missing' from a/missing: gone");
    Ok(())
}

fn only_rejections_left_unhandled_are_reported() -> Result<(), Error> {
    let reported = Rc::new(RefCell::new(Vec::new()));
    let list = Rc::clone(&reported);
    let hook = move |error: Error| {
        list.borrow_mut().push(error.to_string());
        Ok(())
    };
    let program =
        "const late = Promise.reject(1); Promise.resolve().then().then(() => late.catch(Boolean)); Promise.reject(2)";
    Engine::builder().on_unhandled_rejection(hook).build().eval::<()>(program)?;
    assert_eq!(*reported.borrow(), ["Uncaught 2"]);
    Ok(())
}

fn one_script_runs_on_many_threads() -> Result<(), Error> {
    let script = Script::compile("shared", "var calls = 0; function next() { return ++calls } next", Goal::Script)?;
    let work = || {
        let mut engine = Engine::new();
        engine.run(&script).and_then(|next| engine.call::<u8>(&next, ()))
    };
    let answers = thread::scope(|scope| [(); 4].map(|()| scope.spawn(work)).map(|worker| worker.join().unwrap().ok()));
    assert_eq!(answers, [Some(1); 4]);
    Ok(())
}

fn hooks_chain_in_order() -> Result<(), Error> {
    let (cache, compiled) = (RefCell::new(HashMap::<String, Script>::new()), Rc::new(Cell::new(0)));
    let count = Rc::clone(&compiled);
    let mut engine = Engine::builder()
        .module_loader(Names)
        .compile_hook(move |source: Compilation, next: Next| {
            let (key, known) = (source.text.clone(), cache.borrow().get(&source.text).cloned());
            known.map_or_else(
                || next.compile(source).inspect(|script| _ = cache.borrow_mut().insert(key, script.clone())),
                Ok,
            )
        })
        .compile_hook(move |mut source: Compilation, next: Next| {
            count.set(count.get() + 1);
            source.text = source.text.replace("default 'm'", "default 'changed'");
            next.compile(source)
        })
        .build();
    for _ in 0..2 {
        assert_eq!(on_tokio(engine.eval_async::<String>("import('m').then(m => m.default)"))?, "changed");
    }
    assert_eq!(compiled.get(), 2);
    Ok(())
}

fn the_api_holds_under_gc_stress() -> Result<(), Error> {
    type Table = BTreeMap<String, Vec<String>>;
    let mut engine = Engine::builder().gc_stress(std::num::NonZeroU32::MIN).build();
    engine.set_global("Box", Class::new("Box").constructor(|table: Table| Ok(table)).getter("table", Table::clone))?;
    engine.add_function("later", |table: Table| Async(async { Function::new("get", move || table.clone()) }))?;
    let table: Table = (0..20).map(|n| (format!("key {n}"), vec![format!("text {n}"); 3])).collect();
    let function = engine.eval("async (_, table) => (await later(new Box(table).table))()")?;
    assert_eq!(on_tokio(engine.call_async::<Table>(&function, (Bytes(vec![0; 9]), table.clone())))?, table);
    Ok(())
}
