//! Rewrites one piece of Rust: references become variables, and `[ … ; ]` becomes a loop.

mod loops;

use indexmap::IndexSet;

use self::loops::{OpenLoop, is_loop};
use super::lookup::{self, Ambiguous, Found, Reference};
use super::{Binding, UserNames};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, did_you_mean};
use crate::lists::CollectVec;
use crate::names::{first_free, identifier, snake_case, unraw};
use crate::syntax::rust::{RustCode, RustKind, RustToken, bracket_pairs, identifier_length};
use crate::tree::{Child, field_identifier};

/// The children of an alternative, or of the element that is being looked at.
pub struct Level<'c, 'g> {
    children: &'c [Child<'g>],
    /// How many of them have been parsed when the code runs.
    visible: usize,
    /// The list or option that this is an element of, as its level and index.
    owner: Option<(usize, usize)>,
    variables: Vec<Option<String>>,
}

impl<'c, 'g> Level<'c, 'g> {
    pub fn new(children: &'c [Child<'g>], visible: usize, owner: Option<(usize, usize)>) -> Self {
        Self {
            children,
            visible,
            owner,
            variables: vec![None; children.len()],
        }
    }

    pub fn whole(children: &'c [Child<'g>]) -> Self {
        Self::new(children, children.len(), None)
    }

    /// The children that have been parsed, each with its variable if it is used.
    pub fn visible(&self) -> impl Iterator<Item = (&'c Child<'g>, Option<&String>)> {
        self.children
            .iter()
            .zip(self.variables.iter().map(Option::as_ref))
            .take(self.visible)
    }
}

/// What `$$` and the attributes are where the code runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeAccess {
    /// A method: the node is `self`.
    Receiver,
    /// An action at the end of an alternative: the node is a variable.
    Variable,
    /// There is no node yet. Attributes that are computed already are plain variables.
    Unbuilt,
}

pub struct Binder<'c, 'g> {
    pub levels: Vec<Level<'c, 'g>>,
    /// The name of each attribute, and its variable if it is used.
    pub attributes: Vec<(String, Option<String>)>,
    pub node_variable: Option<String>,
    /// A name that is offered where no child or attribute has it, and its variable if it is used.
    pub special: Option<(&'static str, Option<String>)>,
    access: NodeAccess,
    /// The names that a variable of ours would capture, or be captured by.
    taken: IndexSet<String>,
    /// A variable with the name of a constant would be a pattern.
    user_names: &'c UserNames,
}

impl<'c, 'g> Binder<'c, 'g> {
    /// `context` is all the Rust that the variables will share a scope with.
    pub fn new<'r>(
        levels: Vec<Level<'c, 'g>>,
        access: NodeAccess,
        context: impl IntoIterator<Item = &'r RustCode>,
        user_names: &'c UserNames,
    ) -> Self {
        let mut taken: IndexSet<String> = IndexSet::new();
        for code in context {
            for name in free_names(code) {
                taken.insert(name.to_string());
            }
        }
        Self {
            levels,
            attributes: Vec::new(),
            node_variable: None,
            special: None,
            access,
            taken,
            user_names,
        }
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(unraw(name).to_string());
    }

    pub fn fresh_variable(&mut self, name: &str) -> String {
        let variable = first_free(&identifier(&snake_case(name)), |name| {
            self.taken.contains(name) || self.user_names.is_declared(name)
        });
        self.reserve(&variable);
        variable
    }

    pub fn child_variable(&mut self, level: usize, index: usize) -> String {
        let name = &self.levels[level].children[index].name;
        let variable = self.levels[level].variables[index]
            .clone()
            .unwrap_or_else(|| self.fresh_variable(name));
        self.levels[level].variables[index].insert(variable).clone()
    }

    pub fn node_variable(&mut self) -> String {
        let variable = self
            .node_variable
            .clone()
            .unwrap_or_else(|| self.fresh_variable("node"));
        self.node_variable.insert(variable).clone()
    }

    pub fn child_bindings(&self) -> impl Iterator<Item = Binding> {
        self.levels[0].visible().filter_map(|(child, variable)| {
            Some(Binding {
                field: child.identifier(),
                variable: variable?.clone(),
                is_attribute: false,
            })
        })
    }

    pub fn attribute_bindings(&self) -> impl Iterator<Item = Binding> {
        self.attributes.iter().filter_map(|(field, variable)| {
            Some(Binding {
                field: field.clone(),
                variable: variable.clone()?,
                is_attribute: true,
            })
        })
    }

    pub fn rewrite(&mut self, code: &RustCode, diagnostics: &mut Diagnostics) -> RustCode {
        let pairs = bracket_pairs(&code.tokens);
        let mut rewritten = code.clone();
        let mut loops: Vec<OpenLoop> = Vec::new();
        let mut index = 0;
        while let Some(token) = code.tokens.get(index) {
            if token.kind == RustKind::Reference {
                let is_enclosed =
                    index > 0 && code.tokens[index - 1].is("(") && pairs[index - 1] == index + 1;
                if is_assigned_node(&code.tokens, index) {
                    let help = "remove it: the node is built for you, and a method or an attribute gives its value";
                    diagnostics.push(*error(token, "`$$` cannot be assigned", help));
                }
                match self.replacement(token, is_enclosed) {
                    Ok(text) => rewritten.tokens[index].text = text,
                    Err(diagnostic) => diagnostics.push(*diagnostic),
                }
            } else if is_loop(&code.tokens, &pairs, index) {
                match self.open_loop(&code.tokens, &pairs, index) {
                    Ok(open) => loops.push(open),
                    Err(diagnostic) => {
                        diagnostics.push(*diagnostic);
                        index = pairs[index];
                    }
                }
            } else if let Some(open) = loops.pop_if(|open| open.close == index) {
                rewritten.tokens[open.header].text = self.close_loop(&open);
                rewritten.tokens[index].text = "}".into();
            }
            index += 1;
        }
        rewritten
    }

    /// `is_enclosed` says that the reference has parentheses already, so that clippy would refuse more.
    fn replacement(
        &mut self,
        token: &RustToken,
        is_enclosed: bool,
    ) -> Result<String, Box<Diagnostic>> {
        if token.is("$$") {
            return match self.access {
                NodeAccess::Receiver => Ok("self".into()),
                NodeAccess::Variable => Ok(self.node_variable()),
                NodeAccess::Unbuilt if matches!(self.special, Some(("text", _))) => {
                    Err(error(token, "a guard has no node", "use `$text`"))
                }
                NodeAccess::Unbuilt => Err(error(
                    token,
                    "the node is not built yet",
                    "use its children, or move this to a method or to the end of the alternative",
                )),
            };
        }
        let reference = Reference::parse(&token.text);
        let attribute = self
            .attributes
            .iter()
            .position(|(field, _)| *field == field_identifier(reference.name));
        match (
            self.locate(reference),
            attribute.filter(|_| reference.number.is_none()),
        ) {
            (Ok(None), Some(index)) => {
                let variable = self.attributes[index]
                    .1
                    .clone()
                    .unwrap_or_else(|| self.fresh_variable(reference.name));
                self.attributes[index].1 = Some(variable.clone());
                Ok(if self.access == NodeAccess::Unbuilt {
                    variable
                } else if is_enclosed {
                    format!("*{variable}")
                } else {
                    format!("(*{variable})")
                })
            }
            (Ok(None), None) => match self
                .special
                .clone()
                .filter(|(name, _)| token.text[1..] == **name)
            {
                Some((name, variable)) => {
                    let variable = variable.unwrap_or_else(|| self.fresh_variable(name));
                    self.special = Some((name, Some(variable.clone())));
                    Ok(variable)
                }
                None => Err(self.unknown(token, reference)),
            },
            (Ok(Some((level, found))), None) => self.child(token, level, &found),
            (Err(Ambiguous), _) | (Ok(Some(_)), Some(_)) => {
                let help = format!(
                    "write `{}#1` for the symbol, or give the other another name",
                    token.text
                );
                Err(error(
                    token,
                    format!(
                        "`{}` is both a field and the symbol of another child",
                        token.text
                    ),
                    help,
                ))
            }
        }
    }

    /// Looks from the innermost level outwards, then follows the path back into open elements.
    fn locate(&self, reference: Reference<'_>) -> Result<Option<(usize, Found)>, Ambiguous> {
        let mut unparsed: Option<(usize, Found)> = None;
        for mut level in (0..self.levels.len()).rev() {
            let Some(mut found) = lookup::find(self.levels[level].children, reference)? else {
                continue;
            };
            while found.path.len() > 1
                && let Some(inner) = self
                    .levels
                    .iter()
                    .rposition(|inner| inner.owner == Some((level, found.path[0])))
            {
                level = inner;
                found.path.remove(0);
                found.field_depth = None;
            }
            if found.path[0] < self.levels[level].visible {
                return Ok(Some((level, found)));
            }
            unparsed = Some((level, found));
        }
        Ok(unparsed)
    }

    fn child(
        &mut self,
        token: &RustToken,
        level: usize,
        found: &Found,
    ) -> Result<String, Box<Diagnostic>> {
        let index = found.path[0];
        let outermost = &self.levels[level].children[index];
        if index >= self.levels[level].visible {
            return Err(error(
                token,
                format!("`{}` is not parsed yet when this action runs", token.text),
                "move the action after it",
            ));
        }
        // Outside its loop, the one child of a list stands for the whole list.
        let mut child = outermost;
        for &step in &found.path[1..] {
            if child.inner.len() > 1 && found.field_depth.is_none() {
                let help = format!(
                    "put the statement in `[ … ; ]` to run it for each element, or use the tuples in `${}`",
                    outermost.name
                );
                return Err(error(
                    token,
                    format!(
                        "`{}` is a part of each element of `${}`",
                        token.text, outermost.name
                    ),
                    help,
                ));
            }
            child = &child.inner[step];
        }
        Ok(self.child_variable(level, index))
    }

    fn unknown(&self, token: &RustToken, reference: Reference<'_>) -> Box<Diagnostic> {
        let children = self
            .levels
            .iter()
            .flat_map(|level| level.visible())
            .map(|(child, _)| child.name.as_str());
        let names: Vec<String> = children
            .chain(self.attributes.iter().map(|(field, _)| unraw(field)))
            .map(|name| format!("${name}"))
            .collect_vec();
        let close = did_you_mean(&token.text, names.iter().map(String::as_str));
        let help = match close.filter(|_| reference.number.is_none()) {
            Some(guess) => guess,
            None if self.levels.is_empty() => {
                "a guard has only `$text`, the text that its token would be".to_string()
            }
            None if names.is_empty() => {
                "no child is kept here: a literal is kept only when it is named, as in `op='+'`"
                    .to_string()
            }
            None => format!("here you can use {}", names.join(", ")),
        };
        error(
            token,
            format!("there is no child or attribute `{}`", token.text),
            help,
        )
    }
}

/// Whether yacc's `$$ = …` stands at `index`.
fn is_assigned_node(tokens: &[RustToken], index: usize) -> bool {
    matches!(&tokens[index..], [node, equals, next, ..]
        if node.is("$$") && equals.is("=") && !next.is("=") && !next.is(">"))
}

/// The identifiers that could name a variable, in format strings too.
pub fn free_names(code: &RustCode) -> Vec<&str> {
    let mut names: Vec<&str> = Vec::new();
    for (index, token) in code.tokens.iter().enumerate() {
        let dots = code.tokens[..index]
            .iter()
            .rev()
            .take(2)
            .take_while(|before| before.is("."))
            .count();
        match token.kind {
            RustKind::Identifier if dots != 1 => names.push(unraw(&token.text)),
            RustKind::Literal => names.extend(
                token
                    .text
                    .split('{')
                    .skip(1)
                    .map(|rest| &rest[..identifier_length(rest)]),
            ),
            _ => {}
        }
    }
    names
}

fn error(
    token: &RustToken,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(
        Code::BadReference,
        token.place,
        message,
        help,
    ))
}
