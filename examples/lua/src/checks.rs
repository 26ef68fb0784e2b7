//! The rules of the language that its grammar does not hold. A visitor takes any depth.

use std::collections::HashMap;

use llpt_runtime::{Flow, Span, Token};

use crate::jumps::Labels;
use crate::syntax::visit::{self, Visitor};
use crate::syntax::{Block, Body, Exp, LocalName, Parameters, Statement};
use crate::{Mistake, brackets, literals};

pub fn mistakes<'a>(text: &'a str, chunk: &'a Block<'a>) -> Vec<Mistake> {
    let mut checker = Checker {
        text,
        ..Checker::default()
    };
    checker.function.is_vararg = true;
    visit::walk(chunk, &mut checker);
    checker.mistakes
}

#[derive(Default)]
struct Function<'a> {
    is_vararg: bool,
    loop_depth: usize,
    labels: Labels<'a>,
}

#[derive(Default)]
struct Checker<'a> {
    text: &'a str,
    function: Function<'a>,
    outer_functions: Vec<Function<'a>>,
    /// The statements that the walk is in, innermost last.
    statements: Vec<&'a Statement<'a>>,
    /// The locals in scope, in order, and how many there were when each scope was opened.
    locals: Vec<&'a str>,
    scopes: Vec<usize>,
    /// For the locals of each name, whether they are constant.
    constants: HashMap<&'a str, Vec<bool>>,
    mistakes: Vec<Mistake>,
}

impl<'a> Checker<'a> {
    fn report(&mut self, span: Span, message: impl Into<String>) {
        self.mistakes.push((span, message.into()));
    }

    fn declare(&mut self, name: &'a str, is_constant: bool) {
        self.locals.push(name);
        self.constants.entry(name).or_default().push(is_constant);
    }

    fn declare_variables(&mut self, names: &[Token<'a>]) {
        for name in names {
            self.declare(name.text(), false);
        }
    }

    fn open_scope(&mut self) {
        self.scopes.push(self.locals.len());
    }

    fn close_scope(&mut self) {
        for name in self.locals.drain(self.scopes.pop().unwrap_or(0)..) {
            self.constants.entry(name).or_default().pop();
        }
    }

    fn assign(&mut self, name: Token<'a>) {
        if self.constants.get(name.text()).and_then(|all| all.last()) == Some(&true) {
            self.report(name.span(), format!("'{name}' is a constant"));
        }
    }

    /// The loop whose body is `block`.
    fn owner(&self, block: &Block<'a>) -> Option<&'a Statement<'a>> {
        self.statements.last().copied().filter(|statement| {
            matches!(statement,
                Statement::While { block: own, .. }
                | Statement::Repeat { block: own, .. }
                | Statement::Count { block: own, .. }
                | Statement::Each { block: own, .. } if std::ptr::eq(*own, block))
        })
    }

    /// Lua takes the longest operator even where only a shorter one could stand.
    fn require_gap(&mut self, end: usize, next: char) {
        if self.text[end..].starts_with(next) {
            self.report(
                Span::new(end, end + 1),
                format!("a space is needed before this '{next}'"),
            );
        }
    }

    fn string(&mut self, text: Token<'a>) {
        let start: usize = text.span().start();
        if brackets::is_unclosed(&text) {
            self.report(text.span(), "this long string is never closed");
        } else if !text.starts_with('[') {
            for (place, fault) in literals::bad_escapes(&text) {
                self.report(Span::new(start + place.start, start + place.end), fault);
            }
        }
    }
}

impl<'a> Visitor<'a> for Checker<'a> {
    fn enter_block(&mut self, block: &'a Block<'a>) -> Flow {
        let owner: Option<&Statement<'a>> = self.owner(block);
        self.open_scope();
        match owner {
            Some(Statement::Count { name, .. }) => self.declare_variables(&[*name]),
            Some(Statement::Each { names, .. }) => self.declare_variables(names),
            _ => {}
        }
        self.function.loop_depth += usize::from(owner.is_some());
        let has_condition: bool = matches!(owner, Some(Statement::Repeat { .. }));
        self.function
            .labels
            .enter(block, has_condition, &mut self.mistakes);
        Flow::Continue
    }

    fn leave_block(&mut self, block: &'a Block<'a>) {
        let owner: Option<&Statement<'a>> = self.owner(block);
        self.function.loop_depth -= usize::from(owner.is_some());
        self.function.labels.leave(block);
        if !matches!(owner, Some(Statement::Repeat { .. })) {
            self.close_scope();
        }
    }

    fn enter_body(&mut self, body: &'a Body<'a>) -> Flow {
        self.outer_functions
            .push(std::mem::take(&mut self.function));
        self.open_scope();
        if let Some(Statement::Function {
            method: Some(_), ..
        }) = self.statements.last()
        {
            self.declare("self", false);
        }
        self.function.is_vararg = match body.parameters {
            Some(Parameters::Named { names, rest, .. }) => {
                self.declare_variables(names);
                rest.is_some()
            }
            other => other.is_some(),
        };
        Flow::Continue
    }

    fn leave_body(&mut self, _: &'a Body<'a>) {
        self.close_scope();
        self.function = self.outer_functions.pop().unwrap_or_default();
    }

    fn enter_statement(&mut self, statement: &'a Statement<'a>) -> Flow {
        self.statements.push(statement);
        match *statement {
            Statement::Break { span, .. } if self.function.loop_depth == 0 => {
                self.report(span, "'break' is outside a loop");
            }
            Statement::Goto { name, span, .. } => {
                self.mistakes.extend(self.function.labels.jump(&name, span))
            }
            Statement::LocalFunction { name, .. } => self.declare_variables(&[name]),
            Statement::Function {
                path: &[name],
                method: None,
                ..
            } => self.assign(name),
            Statement::Assign { targets, .. } => {
                for target in targets {
                    if let Exp::Name { name, .. } = target {
                        self.assign(*name);
                    }
                }
            }
            _ => {}
        }
        Flow::Continue
    }

    fn leave_statement(&mut self, statement: &'a Statement<'a>) {
        self.statements.pop();
        match *statement {
            Statement::Repeat { .. } => self.close_scope(),
            Statement::Local { names, .. } => {
                for local in names {
                    self.declare(local.name.text(), local.attribute.is_some());
                }
                let attributes = names.iter().filter_map(|local| local.attribute);
                if let Some(second) = attributes.filter(|name| *name == "close").nth(1) {
                    self.report(second.span(), "only one local of a statement can be closed");
                }
            }
            _ => {}
        }
    }

    fn enter_local_name(&mut self, local: &'a LocalName<'a>) -> Flow {
        if let Some(name) = local.attribute {
            self.require_gap(local.span.end(), '=');
            if name != "const" && name != "close" {
                self.report(name.span(), format!("there is no attribute '{name}'"));
            }
        }
        Flow::Continue
    }

    fn enter_exp(&mut self, exp: &'a Exp<'a>) -> Flow {
        match *exp {
            Exp::Rest { span, .. } if !self.function.is_vararg => {
                self.report(span, "'...' is outside a function that takes it");
            }
            Exp::Number { number, .. } if !literals::is_well_formed_number(&number) => {
                self.report(number.span(), "this number is malformed");
            }
            Exp::Binary { op, .. } if op == ".." => self.require_gap(op.span().end(), '.'),
            Exp::Text { text, .. } => self.string(text),
            _ => {}
        }
        Flow::Continue
    }
}
