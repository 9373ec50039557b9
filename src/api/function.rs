//! Rust closures as JS functions.

use self::sealed::{Arguments, Invoke, InvokeOn, Parameter, Plain, WithContext};
use super::embedding::Owned;
use super::{Context, Error, FromJs, IntoJs, Value};
use crate::runtime::function::{Call, Native};
use crate::runtime::prelude::{JsResult, Vm};
use crate::runtime::value::Value as Raw;

/// A closure that script can call: an `Fn` of up to eight [`FromJs`] parameters, which may start with a
/// `&mut Context` and may end with a [`Rest`]. `Signature` is inferred.
///
/// It is `Fn` because script can call it again before it returns. Keep what changes in a `Cell` or a `RefCell`.
pub trait HostFn<Signature, Output>: Invoke<Signature, Output> + 'static {}

impl<F: Invoke<Signature, Output> + 'static, Signature, Output> HostFn<Signature, Output> for F {}

/// A [`HostFn`] with a `&mut T` before its other parameters.
pub trait HostMethod<T, Signature, Output>: InvokeOn<T, Signature, Output> + 'static {}

impl<F: InvokeOn<T, Signature, Output> + 'static, T, Signature, Output> HostMethod<T, Signature, Output> for F {}

/// The last parameter of a host function that takes any number of arguments.
#[derive(Clone, Debug)]
pub struct Rest<T>(pub Vec<T>);

/// A host function as a value, for a property, an argument or a result. For a global there is
/// [`Engine::add_function`](super::Engine::add_function).
///
/// ```
/// use stampede::{Engine, Function};
///
/// let mut engine = Engine::new();
/// engine.add_function("adder", |a: f64| Function::new("add", move |b: f64| a + b))?;
/// assert_eq!(engine.eval::<f64>("adder(40)(2)")?, 42.0);
/// # Ok::<(), stampede::Error>(())
/// ```
pub struct Function {
    pub(super) name: String,
    pub(super) length: u8,
    pub(super) body: Body,
}

pub(super) type Body = Box<dyn Fn(&mut Context, Call) -> Result<Value, Error>>;

impl Function {
    /// `name` is what its `name` property and stack traces show.
    pub fn new<F: HostFn<Signature, Output>, Signature, Output: IntoJs>(name: &str, function: F) -> Function {
        let body = move |cx: &mut Context, call: Call| function.invoke(cx, Arguments::new(call))?.into_js(cx);
        Function { name: name.to_owned(), length: F::LENGTH, body: Box::new(body) }
    }

    pub(super) fn into_native(self, cx: &Context) -> Native {
        Native::new(cx.key(&self.name), self.length, run).capturing(cx.vm.heap.alloc(Owned::new(cx.vm, self.body)))
    }
}

fn run(vm: &mut Vm, call: Call) -> JsResult<Raw> {
    let owner = call.captured().as_gc::<Owned<Body>>();
    owner.as_deref().and_then(Owned::get).map_or(Ok(Raw::UNDEFINED), |body| Context::lend(vm, |cx| body(cx, call)))
}

impl IntoJs for Function {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        Ok(cx.wrap(self.into_native(cx).into_object(cx.vm).into()))
    }
}

/// What the public traits are made of. It cannot be named from outside, so it is free to change.
pub(super) mod sealed {
    use std::cell::RefCell;

    use super::{Call, Context, Error};

    pub struct Plain;
    pub struct WithContext;

    /// The arguments that have not been converted yet.
    pub struct Arguments<'call> {
        pub(super) call: Call<'call>,
        pub(super) next: usize,
    }

    impl<'call> Arguments<'call> {
        pub(in crate::api) fn new(call: Call<'call>) -> Arguments<'call> {
            Arguments { call, next: 0 }
        }
    }

    pub trait Parameter: Sized {
        /// What it adds to the function's `length`.
        const LENGTH: u8;
        fn take(cx: &mut Context, arguments: &mut Arguments) -> Result<Self, Error>;
    }

    pub trait Invoke<Signature, Output> {
        const LENGTH: u8;
        fn invoke(&self, cx: &mut Context, arguments: Arguments) -> Result<Output, Error>;
    }

    pub trait InvokeOn<T, Signature, Output> {
        const LENGTH: u8;
        fn invoke(&self, this: &RefCell<T>, cx: &mut Context, arguments: Arguments) -> Result<Output, Error>;
    }
}

impl<T: FromJs> Parameter for T {
    const LENGTH: u8 = 1;

    fn take(cx: &mut Context, arguments: &mut Arguments) -> Result<T, Error> {
        let value = cx.wrap(arguments.call.arg(arguments.next));
        arguments.next += 1;
        T::from_js(value, cx).map_err(|error| {
            let name = arguments.call.callee().as_native().map(|native| native.name(cx.vm).to_rust(cx.vm));
            error.about(&format!("argument {} of {}", arguments.next, name.unwrap_or_default()))
        })
    }
}

impl<T: FromJs> Parameter for Rest<T> {
    const LENGTH: u8 = 0;

    fn take(cx: &mut Context, arguments: &mut Arguments) -> Result<Rest<T>, Error> {
        let count = arguments.call.args_from(arguments.next).len();
        (0..count).map(|_| T::take(cx, arguments)).collect::<Result<_, _>>().map(Rest)
    }
}

fn borrow<T>(this: &std::cell::RefCell<T>) -> Result<std::cell::RefMut<'_, T>, Error> {
    this.try_borrow_mut().map_err(|_| Error::type_error("The object is in use by a call that has not returned"))
}

/// Arguments are converted before the receiver is borrowed, since a conversion can run script.
macro_rules! signature {
    ($marker:ty, $cx:ident, [$($context:ty => $passed:ident)?], $($type:ident $name:ident)*) => {
        #[allow(unused_variables, unused_mut)] // With no parameters.
        impl<Func, Output, $($type: Parameter),*> Invoke<($marker, $($type),*), Output> for Func
        where
            Func: Fn($($context,)? $($type),*) -> Output,
        {
            const LENGTH: u8 = 0 $(+ $type::LENGTH)*;

            fn invoke(&self, $cx: &mut Context, mut arguments: Arguments) -> Result<Output, Error> {
                $(let $name = $type::take($cx, &mut arguments)?;)*
                Ok(self($($passed,)? $($name),*))
            }
        }

        #[allow(unused_variables, unused_mut)] // With no parameters.
        impl<Func, T, Output, $($type: Parameter),*> InvokeOn<T, ($marker, $($type),*), Output> for Func
        where
            Func: Fn(&mut T, $($context,)? $($type),*) -> Output,
        {
            const LENGTH: u8 = 0 $(+ $type::LENGTH)*;

            fn invoke(
                &self,
                this: &std::cell::RefCell<T>,
                $cx: &mut Context,
                mut arguments: Arguments,
            ) -> Result<Output, Error> {
                $(let $name = $type::take($cx, &mut arguments)?;)*
                Ok(self(&mut *borrow(this)?, $($passed,)? $($name),*))
            }
        }
    };
}

macro_rules! signatures {
    ($(($($parameter:ident)*))*) => {$(
        signature!(Plain, cx, [], $($parameter)*);
        signature!(WithContext, cx, [&mut Context => cx], $($parameter)*);
    )*};
}

signatures! {
    ()
    (A a)
    (A a B b)
    (A a B b C c)
    (A a B b C c D d)
    (A a B b C c D d E e)
    (A a B b C c D d E e F f)
    (A a B b C c D d E e F f G g)
    (A a B b C c D d E e F f G g H h)
}
