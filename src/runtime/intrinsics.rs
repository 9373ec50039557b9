//! The table of intrinsics: all that `runtime` and `vm` know of the standard library, which otherwise lies above them.
//!
//! Each static describes an object that every realm has, and that `Vm::intrinsic` makes on first use. The names are the
//! spec's, so `ARRAY_PROTOTYPE` is `%Array.prototype%`.

pub use crate::builtins::GLOBALS;
pub use crate::builtins::array::ITERATOR_PROTOTYPE as ARRAY_ITERATOR_PROTOTYPE;
pub use crate::builtins::array::PROTOTYPE as ARRAY_PROTOTYPE;
pub use crate::builtins::array::VALUES as ARRAY_VALUES;
pub use crate::builtins::bigint::PROTOTYPE as BIGINT_PROTOTYPE;
pub use crate::builtins::boolean::PROTOTYPE as BOOLEAN_PROTOTYPE;
pub use crate::builtins::function::PROTOTYPE as FUNCTION_PROTOTYPE;
pub use crate::builtins::function::THROW_TYPE_ERROR;
pub use crate::builtins::generator::ASYNC_FUNCTION_PROTOTYPE;
pub use crate::builtins::generator::ASYNC_GENERATOR_FUNCTION_PROTOTYPE;
pub use crate::builtins::generator::ASYNC_GENERATOR_PROTOTYPE;
pub use crate::builtins::generator::FUNCTION_PROTOTYPE as GENERATOR_FUNCTION_PROTOTYPE;
pub use crate::builtins::generator::PROTOTYPE as GENERATOR_PROTOTYPE;
pub use crate::builtins::iterator::PROTOTYPE as ITERATOR_PROTOTYPE;
pub use crate::builtins::number::PROTOTYPE as NUMBER_PROTOTYPE;
pub use crate::builtins::object::PROTOTYPE as OBJECT_PROTOTYPE;
pub use crate::builtins::promise::CONSTRUCTOR as PROMISE;
pub use crate::builtins::promise::PROTOTYPE as PROMISE_PROTOTYPE;
pub use crate::builtins::string::PROTOTYPE as STRING_PROTOTYPE;
pub use crate::builtins::symbol::PROTOTYPE as SYMBOL_PROTOTYPE;

// The operations by which syntax reaches into a built-in.
pub use crate::builtins::array::values_from as array_values_from;
pub use crate::builtins::array_buffer::immutable_bytes as create_immutable_bytes;
pub use crate::builtins::async_iterator::open as open_async_iterator;
pub use crate::builtins::error::create as create_error;
pub use crate::builtins::error::format_stack_trace;
pub use crate::builtins::error::suppressed as create_suppressed_error;
pub use crate::builtins::iterator::drain_builtin as drain_builtin_iterator;
pub use crate::builtins::iterator::step_builtin as step_builtin_iterator;
pub use crate::builtins::json::parse_file as parse_json_file;
pub use crate::builtins::json::parse_text as parse_json;
pub use crate::builtins::regexp::from_literal as create_regexp_literal;
pub use crate::builtins::typed_array::has_exact_view;
pub use crate::builtins::typed_array::list_elements as list_typed_elements;
