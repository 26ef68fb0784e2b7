//! The user's choice between code and tables.

/// How the states of a parser are generated. All ways behave the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// As code for a small grammar. A large one gets code for the states that are likely to be busiest, and tables for the rest.
    #[default]
    Automatic,
    /// As tables, which compile sooner.
    Tables,
    /// As code, which parses faster.
    Code,
    /// For LLPT's own tests: every other state as code, so that the parser changes hands as often as it can.
    #[cfg(feature = "tools")]
    #[doc(hidden)]
    Alternating,
}
