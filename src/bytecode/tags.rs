//! The enumerations that instructions carry as `Num` operands.

macro_rules! tags {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_doc])* $variant),*
        }

        impl $name {
            /// Every variant, at the index of its number.
            pub const ALL: &[$name] = &[$($name::$variant),*];
        }
    };
}

tags! {
    /// A result of `typeof`.
    TypeTag { Undefined, Object, Boolean, Number, String, Symbol, BigInt, Function }
}

tags! {
    /// The errors that the engine itself throws.
    ErrorKind { Error, Eval, Range, Reference, Syntax, Type, Uri }
}

tags! {
    /// What `DefineMethod` defines.
    MethodKind { Method, Getter, Setter }
}

tags! {
    /// How far an import takes the module that it names.
    Phase {
        Evaluation,
        /// `import defer`: it is evaluated when its namespace is first used.
        Defer,
        /// `import source`: it is only fetched.
        Source,
    }
}

tags! {
    /// What a decorator is put on. The names are those of its context's `kind`.
    Decorated { Method, Getter, Setter, Field, Accessor }
}

tags! {
    /// A step in the definition of a class that has decorators, which compiled code calls as a function. Its receiver is
    /// the record that `Begin` or `AddElement` gave.
    DecoratorStep {
        /// `(constructor)` gives the record of the class.
        Begin,
        /// `(decorators, decorated, isStatic, key, privateName, function, setter)` gives the record of an element.
        /// `decorators` is an array with the receiver and the function of each, and `decorated` is a [`Decorated`]. The last
        /// three are for a private element: its name or its class's brand, and its functions.
        AddElement,
        /// `()` calls the decorators of all the elements.
        DecorateElements,
        /// `()` gives a private method, getter or setter as its decorators have left it, or the getter of an `accessor`.
        Function,
        /// `()` gives the setter of a private `accessor`.
        Setter,
        /// `(decorators)` calls them, and gives the class that results.
        DecorateClass,
        /// `(receiver, value)` gives the value that a field starts with.
        InitialValue,
        /// `(receiver)` runs what the decorators of the class, or of a field, gave to `addInitializer`.
        Initialize,
        /// `(receiver)` does the same for the methods, getters and setters of instances.
        InitializeInstance,
        /// `(receiver)` does the same for the static ones.
        InitializeStatics,
    }
}
