//! Calls a scanning function with as many of the grammar's `%param`s as it takes.
//!
//! The generator cannot see a function's signature, so traits tell the kinds apart.

/// The most `%param`s that a grammar with scanning functions may have.
pub const MAX_HOOK_PARAMETERS: usize = 6;

/// A function that takes the parameters in the tuple `Taken`, which are the first of `A` to `F`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a scanning function",
    note = "one takes `text: &str, at: usize`, then the first `%param`s or none, and returns `Option<usize>`"
)]
pub trait Hook<Taken, A, B, C, D, E, F> {
    /// Calls it.
    fn ask(self, text: &str, at: usize, all: (A, B, C, D, E, F)) -> Option<usize>;
}

/// The same, for finding how to hand over a `%param` that is no reference.
pub trait Takes<Taken> {
    /// For each parameter, [`Lend`] or [`Withhold`].
    type Lenders: Default;
}

macro_rules! arities {
    (@lend $taken:ident) => { Lend };
    (@withhold $left:ident) => { Withhold };
    ($([$($argument:ident: $taken:ident),*; $($left:ident)*])*) => {$(
        impl<H, A, B, C, D, E, F> Hook<($($taken,)*), A, B, C, D, E, F> for H
        where
            H: FnOnce(&str, usize, $($taken),*) -> Option<usize>,
        {
            fn ask(self, text: &str, at: usize, ($($argument,)* ..): (A, B, C, D, E, F)) -> Option<usize> {
                self(text, at, $($argument),*)
            }
        }

        impl<H: FnOnce(&str, usize, $($taken),*) -> Option<usize>, $($taken),*> Takes<($($taken,)*)> for H {
            type Lenders = ($(arities!(@lend $taken),)* $(arities!(@withhold $left),)*);
        }
    )*};
}

arities! {
    [; A B C D E F]
    [a: A; B C D E F]
    [a: A, b: B; C D E F]
    [a: A, b: B, c: C; D E F]
    [a: A, b: B, c: C, d: D; E F]
    [a: A, b: B, c: C, d: D, e: E; F]
    [a: A, b: B, c: C, d: D, e: E, f: F;]
}

/// Calls `hook`, whose signature decides the types that the arguments are coerced to.
/// Those that the grammar does not have are `()`.
#[allow(clippy::too_many_arguments)]
pub fn ask<Taken, A, B, C, D, E, F>(
    hook: impl Hook<Taken, A, B, C, D, E, F>,
    text: &str,
    at: usize,
    a: A,
    b: B,
    c: C,
    d: D,
    e: E,
    f: F,
) -> Option<usize> {
    hook.ask(text, at, (a, b, c, d, e, f))
}

/// What hands `hook` each `%param` that is no reference.
pub fn lenders<H: Takes<Taken>, Taken>(_hook: &H) -> H::Lenders {
    H::Lenders::default()
}

/// For a parameter that the function takes.
#[derive(Default)]
pub struct Lend;

impl Lend {
    /// The parameter in the way that the function takes it.
    pub fn lend<'p, T: Loan<'p, Taken>, Taken>(self, parameter: &'p mut T) -> Taken {
        parameter.loan()
    }
}

/// For a parameter that the function does not take.
#[derive(Default)]
pub struct Withhold;

impl Withhold {
    /// Anything of a known type will do.
    pub fn lend<T>(self, parameter: &mut T) -> &mut T {
        parameter
    }
}

/// A way to hand a value over many times.
#[diagnostic::on_unimplemented(
    message = "a scanning function cannot take a `%param` of type `{Self}` as `{Taken}`",
    note = "it is called many times, so it takes `&{Self}`, `&mut {Self}` or a copy"
)]
pub trait Loan<'p, Taken> {
    /// Hands it over once.
    fn loan(&'p mut self) -> Taken;
}

impl<T: Copy> Loan<'_, T> for T {
    fn loan(&mut self) -> T {
        *self
    }
}

impl<'p, T> Loan<'p, &'p T> for T {
    fn loan(&'p mut self) -> &'p T {
        self
    }
}

impl<'p, T> Loan<'p, &'p mut T> for T {
    fn loan(&'p mut self) -> &'p mut T {
        self
    }
}
