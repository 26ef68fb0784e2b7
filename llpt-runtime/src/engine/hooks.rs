//! Calls a scanning function with the grammar's `%param`s if it takes them, and else without.
//!
//! The generator cannot see a function's signature, so traits tell the two kinds apart.

/// Marks a function of the text and the position alone.
pub enum Plain {}
/// Marks a function that also takes every `%param`.
pub enum WithParameters {}

macro_rules! arities {
    ($($call:ident $hook:ident($($argument:ident $parameter:ident)*),)*) => {$(
        /// A scanning function of a grammar with this many `%param`s.
        #[diagnostic::on_unimplemented(
            message = "`{Self}` is not a scanning function",
            note = "one takes `text: &str, at: usize`, then every `%param` or none, and returns `Option<usize>`"
        )]
        pub trait $hook<Kind, $($parameter),*> {
            /// Calls it.
            #[allow(clippy::too_many_arguments)]
            fn ask(self, text: &str, at: usize, $($argument: $parameter),*) -> Option<usize>;
        }

        impl<F: FnOnce(&str, usize) -> Option<usize>, $($parameter),*> $hook<Plain, $($parameter),*> for F {
            fn ask(self, text: &str, at: usize, $(_: $parameter),*) -> Option<usize> {
                self(text, at)
            }
        }

        impl<F: FnOnce(&str, usize, $($parameter),*) -> Option<usize>, $($parameter),*> $hook<WithParameters, $($parameter),*> for F {
            fn ask(self, text: &str, at: usize, $($argument: $parameter),*) -> Option<usize> {
                self(text, at, $($argument),*)
            }
        }

        /// Calls `hook`, whose signature decides the types that the arguments are coerced to.
        #[allow(clippy::too_many_arguments)]
        pub fn $call<Kind, $($parameter),*>(hook: impl $hook<Kind, $($parameter),*>, text: &str, at: usize, $($argument: $parameter),*) -> Option<usize> {
            hook.ask(text, at, $($argument),*)
        }
    )*};
}

arities! {
    ask_1 Hook1(a A),
    ask_2 Hook2(a A b B),
    ask_3 Hook3(a A b B c C),
    ask_4 Hook4(a A b B c C d D),
    ask_5 Hook5(a A b B c C d D e E),
    ask_6 Hook6(a A b B c C d D e E g G),
}

/// The most `%param`s that a grammar with scanning functions may have.
pub const MAX_HOOK_PARAMETERS: usize = 6;
