//! The declarations that name neither terminals nor rules.

use super::model::{Name, Settings};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity, did_you_mean};
use crate::lists::CollectVec;
use crate::names::unraw;
use crate::source::Place;
use crate::syntax::ast::{DeclarationKind, File};

pub fn collect(file: &File, diagnostics: &mut Diagnostics) -> Settings {
    let mut settings = Settings {
        epilogue: file.epilogue.clone(),
        ..Settings::default()
    };
    for declaration in &file.declarations {
        let mut set_once = |slot: &mut Option<(u32, Place)>, number: u32| {
            if let Some((_, earlier)) = slot.replace((number, declaration.place)) {
                diagnostics.push(repeated(
                    "this is declared twice",
                    declaration.place,
                    earlier,
                ));
            }
        };
        match &declaration.kind {
            DeclarationKind::Prologue(code) => settings.prologue.push(code.clone()),
            DeclarationKind::ExpectShiftReduce(count) => {
                set_once(&mut settings.expected_shift_reduce, *count)
            }
            DeclarationKind::ExpectReduceReduce(count) => {
                set_once(&mut settings.expected_reduce_reduce, *count)
            }
            DeclarationKind::MaxDepth(depth) => set_once(&mut settings.max_depth, *depth),
            DeclarationKind::PlainLalr => settings.is_plain_lalr = true,
            DeclarationKind::Parameter(parameter) => {
                let name = unraw(&parameter.name.text);
                let mut earlier = settings.parameters.iter().map(|other| &other.name);
                if let Some(earlier) = earlier.find(|other| unraw(&other.text) == name) {
                    diagnostics.push(duplicate_name("parameters", &parameter.name, earlier.place));
                } else {
                    settings.parameters.push(parameter.clone());
                }
            }
            DeclarationKind::Allow(names) => {
                settings.allowed.extend(
                    names
                        .iter()
                        .filter_map(|name| warning_code(name, diagnostics)),
                );
            }
            _ => {}
        }
    }
    settings
}

/// The error for something that may be said only once.
pub fn repeated(message: impl Into<String>, place: Place, earlier: Place) -> Diagnostic {
    Diagnostic::new(
        Code::BadDeclaration,
        place,
        message,
        "remove one of the two",
    )
    .related(earlier, "first here")
}

/// The error for two `things` that are both called `name`.
pub fn duplicate_name(things: &str, name: &Name, earlier: Place) -> Diagnostic {
    let message = format!("two {things} are called `{}`", name.text);
    Diagnostic::new(
        Code::DuplicateName,
        name.place,
        message,
        "rename one of them",
    )
    .related(earlier, "the other one")
}

fn warning_code(name: &Name, diagnostics: &mut Diagnostics) -> Option<Code> {
    let warnings = Code::ALL
        .iter()
        .copied()
        .filter(|code| code.severity() == Severity::Warning);
    let code = warnings.clone().find(|code| code.name() == name.text);
    if code.is_none() {
        let names: Vec<&str> = warnings.map(Code::name).collect_vec();
        let help = did_you_mean(&name.text, names.iter().copied());
        let help =
            help.unwrap_or_else(|| format!("only warnings can be allowed: {}", names.join(", ")));
        diagnostics.report(
            Code::BadDeclaration,
            name.place,
            format!("there is no warning `{}`", name.text),
            help,
        );
    }
    code
}
