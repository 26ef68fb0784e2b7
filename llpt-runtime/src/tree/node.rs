//! A view of any tree that does not depend on its grammar.

use core::fmt;

use crate::{Span, Token};

/// What every generated node type offers.
///
/// These are a trait's methods so that a grammar may define its own of the same names.
/// The trait is sealed: only generated code implements it.
pub trait Node: Fields {
    /// From the node's first token to its last.
    fn span(&self) -> Span;

    /// The node's type and variant.
    fn kind(&self) -> Kind<'_>;
}

/// What seals [`Node`].
pub trait Fields {
    /// The child at `index`. The name is odd because every `dyn Node` has this method.
    #[doc(hidden)]
    fn __child(&self, index: usize) -> Option<Child<'_>>;
}

/// The children of `node`, in the order of the grammar, each with the name of its field.
pub fn children(node: &dyn Node) -> impl Iterator<Item = (&str, Child<'_>)> {
    let fields = node.kind().fields.iter().enumerate();
    fields.filter_map(|(index, &name)| Some((name, node.__child(index)?)))
}

/// The type and variant of a node. It displays as `Expr::Add`, or as `Program` for a struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind<'t> {
    type_name: &'t str,
    variant: Option<&'t str>,
    pub(super) fields: &'t [&'t str],
}

/// The kind of a node whose children are called `fields`.
#[inline]
pub const fn kind<'t>(
    type_name: &'t str,
    variant: Option<&'t str>,
    fields: &'t [&'t str],
) -> Kind<'t> {
    Kind {
        type_name,
        variant,
        fields,
    }
}

impl<'t> Kind<'t> {
    /// The name of the struct or enum.
    pub fn type_name(self) -> &'t str {
        self.type_name
    }

    /// The name of the variant, if the type is an enum.
    pub fn variant(self) -> Option<&'t str> {
        self.variant
    }
}

impl fmt::Display for Kind<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.type_name)?;
        self.variant
            .map_or(Ok(()), |variant| write!(formatter, "::{variant}"))
    }
}

/// Any part of a tree. An option that is present is its element.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Child<'t> {
    /// A node.
    Node(&'t dyn Node),
    /// A token.
    Token(Token<'t>),
    /// A list.
    List(Items<'t>),
    /// An element that keeps several children, or none.
    Tuple(Items<'t>),
    /// An option that is not there.
    Absent,
}

/// A list or a tuple whose types are not known.
pub trait Sequence {
    /// The part at `index`, if there are that many.
    fn item(&self, index: usize) -> Option<Child<'_>>;
}

/// An iterator over the parts of a list or a tuple.
#[derive(Clone, Copy)]
pub struct Items<'t> {
    sequence: &'t dyn Sequence,
    next: usize,
}

/// All parts of `sequence`.
#[inline]
pub fn items(sequence: &dyn Sequence) -> Items<'_> {
    Items { sequence, next: 0 }
}

impl<'t> Items<'t> {
    pub(super) fn peek(&self, ahead: usize) -> Option<Child<'t>> {
        self.sequence.item(self.next + ahead)
    }
}

impl<'t> Iterator for Items<'t> {
    type Item = Child<'t>;

    fn next(&mut self) -> Option<Child<'t>> {
        let item = self.peek(0)?;
        self.next += 1;
        Some(item)
    }
}

impl fmt::Debug for Items<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Child::List(*self).fmt(formatter)
    }
}

/// Anything that a rule can give: a node, a token, or a list, option or tuple of such.
pub trait Tree {
    /// This value as a part of a tree of any grammar.
    fn as_child(&self) -> Child<'_>;
}

impl Tree for Child<'_> {
    fn as_child(&self) -> Child<'_> {
        *self
    }
}

impl Tree for &dyn Node {
    fn as_child(&self) -> Child<'_> {
        Child::Node(*self)
    }
}

impl Tree for Token<'_> {
    fn as_child(&self) -> Child<'_> {
        Child::Token(*self)
    }
}

impl<T: Tree> Tree for &T {
    fn as_child(&self) -> Child<'_> {
        T::as_child(self)
    }
}

impl<T: Tree> Tree for Option<T> {
    fn as_child(&self) -> Child<'_> {
        self.as_ref().map_or(Child::Absent, T::as_child)
    }
}

impl<T: Tree> Tree for &[T] {
    fn as_child(&self) -> Child<'_> {
        Child::List(items(self))
    }
}

impl<T: Tree> Sequence for &[T] {
    fn item(&self, index: usize) -> Option<Child<'_>> {
        self.get(index).map(T::as_child)
    }
}
