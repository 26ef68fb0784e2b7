//! Guards and scanning functions.

use llpt_runtime::__private::MAX_HOOK_PARAMETERS;

use super::binder::{Binder, NodeAccess};
use super::{Hook, UserNames};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{self, Grammar};
use crate::lists::CollectVec;

pub fn all(grammar: &Grammar, user_names: &UserNames, diagnostics: &mut Diagnostics) -> Vec<Hook> {
    let parameters = &grammar.settings.parameters;
    let bind = |hook: &grammar::Hook| match hook {
        grammar::Hook::Guard(code) => {
            let mut binder = Binder::new(Vec::new(), NodeAccess::Unbuilt, [code], user_names);
            parameters
                .iter()
                .for_each(|parameter| binder.reserve(&parameter.name.text));
            binder.special = Some(("text", None));
            let body = binder.rewrite(code, diagnostics);
            Hook::Guard(
                binder
                    .special
                    .and_then(|(_, variable)| variable)
                    .unwrap_or("_".into()),
                body,
            )
        }
        grammar::Hook::Function(path) => {
            if let Some(extra) = parameters.get(MAX_HOOK_PARAMETERS) {
                let message = format!(
                    "a grammar with scanning functions may have {MAX_HOOK_PARAMETERS} `%param`s"
                );
                diagnostics.report(
                    Code::TooLarge,
                    extra.name.place,
                    message,
                    "gather them in a struct",
                );
            }
            Hook::Function(path.clone())
        }
    };
    grammar.vocabulary.hooks.iter().map(bind).collect_vec()
}
