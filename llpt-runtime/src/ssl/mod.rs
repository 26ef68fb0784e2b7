//! Running S/SL programs.
//!
//! The module generated from an `.ssl` file has the functions `run` and `run_with`, which walk its
//! table. They take [`Options`], and return a [`Summary`] or an [`Error`].
//!
//! The machine is that of Holt, Cordy and Wortman, "An Introduction to S/SL: Syntax/Semantic
//! Language", TOPLAS 4(2), 1982, section 7.

mod backend;
mod error;
mod host;
mod machine;
mod opcode;
mod options;
mod program;
mod repair;
mod table;
mod watchdog;

pub use self::error::{Error, ErrorKind};
pub use self::options::Options;
pub use self::program::Summary;

/// The untyped machine, which `__private::ssl` exports.
pub(crate) mod untyped {
    pub use super::host::{Fault, Halt, Host, Point, Signals};
    pub use super::machine::Machine;
    pub use super::opcode::Opcode;
    pub use super::program::{Fatal, Program};

    /// What parses by a grammar that has been translated to S/SL.
    pub mod backend {
        pub use crate::ssl::backend::{NeedsLalrBackend, Steps, Tables, parse};
    }
}
