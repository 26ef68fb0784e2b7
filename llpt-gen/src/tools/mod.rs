//! All that the `llpt` command and the tests use of the stages. It may change in any release.
//!
//! The files of this folder are what a build does not need. The rest is lent by the stages.

mod compiled;
pub mod interpret;
pub mod sample;
mod views;
mod walker;

pub mod backend {
    pub use super::walker::with_states;
    pub use crate::backend::{Program, translate};
}

pub mod bnf {
    pub use crate::bnf::{Role, Symbol, lower};
}

pub mod diagnostic {
    pub use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity, did_you_mean};
}

pub mod emit {
    pub use crate::emit::{Module, Origin, PARSER_SUFFIX, Runner, module};
}

pub mod grammar {
    pub use crate::grammar::{
        Associativity, Grammar, Group, Hook, Item, ItemKind, Precedence, Repeat, Spelling, Symbol,
        resolve,
    };
}

pub mod graph {
    pub use crate::graph::components;
}

pub mod ids {
    pub use crate::ids::{ContextId, NonterminalId, ProductionId, RuleId, StateId, TerminalId};
}

pub mod lr {
    pub use crate::lr::{
        Action, Conflict, Findings, Item, Lookahead, MAX_STATES, State, construct, first_sets,
    };
}

pub mod names {
    pub use crate::names::{camel_case, comment_text, snake_case, string_literal};
}

pub mod origins {
    pub use crate::build::origins::{SUFFIX, read};
}

pub mod pipeline {
    pub use crate::pipeline::{Analysis, analyse};
}

pub mod source {
    pub use crate::source::{Place, Source};
}

pub mod ssl {
    pub use crate::ssl::{Class, Compiled, Constant, NESTING_LIMIT, Symbols, compile, rust};
}

pub mod syntax {
    pub use crate::syntax::rust::identifier_length;
    pub use crate::syntax::{describe_stray, parse};
}
