//! Typed numbers for the things that the stages keep in lists.

/// Declares `u32` newtypes that index a `Vec`.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The stages' limits keep every list far below `u32::MAX`.
            #[inline(always)]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The ids of a list of `count` things.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count as u32).map(Self)
            }
        }

        index_by!($name, Vec<T>);
        index_by!($name, [T]);
    )*};
}

macro_rules! index_by {
    ($name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                let list: &[T] = self;
                &list[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                let list: &mut [T] = self;
                &mut list[id.0 as usize]
            }
        }
    };
}

ids! {
    /// A named token, or a literal or pattern with no name, whatever its environment.
    LexemeId,
    /// A lexeme in one environment.
    TerminalId,
    /// A whitespace environment.
    EnvironmentId,
    /// A rule, or one use of a rule with parameters.
    RuleId,
    /// An alternative of such a rule.
    AlternativeId,
    /// An action.
    ActionId,
    /// A guard or a scanning function.
    HookId,
    /// A generated struct or enum.
    NodeTypeId,
    /// A rule or a helper rule.
    NonterminalId,
    /// One case of an alternative, or of a helper rule.
    ProductionId,
    /// A state of an LR automaton.
    StateId,
    /// A distinct lexical context.
    ContextId,
}

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(llpt_runtime::__private::Terminal::END);
}

impl EnvironmentId {
    /// The environment with no name.
    pub const DEFAULT: Self = Self(0);
}
