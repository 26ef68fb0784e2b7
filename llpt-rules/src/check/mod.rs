//! The mistakes in rules that read well.

mod facts;
mod recursion;

use proc_macro2::Span;
use syn::{Error, Ident, Type};

use crate::grammar::{Alternative, Binding, Count, Grammar, Kind, Part, Rule};
use facts::{Fact, Facts};

pub fn mistakes(grammar: &Grammar) -> Vec<Error> {
    let empty = Facts::new(grammar, Fact::MayBeEmpty);
    let errors = recursion::left_recursion(grammar, &empty);
    let is_left_recursive = !errors.is_empty();
    let mut checker = Checker {
        grammar,
        empty,
        certain: Facts::new(grammar, Fact::NeverDeclines),
        errors,
    };
    let ending = Facts::new(grammar, Fact::CanEnd);
    for rule in &grammar.rules {
        checker.rule(rule);
        if !is_left_recursive && !ending.of_choice(&rule.body) {
            let message = format!("`{}` can never end: every alternative recurses", rule.name);
            checker.report(rule.name.span(), message);
        }
    }
    checker.errors
}

struct Checker<'g> {
    grammar: &'g Grammar,
    empty: Facts<'g>,
    certain: Facts<'g>,
    errors: Vec<Error>,
}

impl Checker<'_> {
    fn report(&mut self, span: Span, message: impl std::fmt::Display) {
        self.errors.push(Error::new(span, message));
    }

    fn rule(&mut self, rule: &Rule) {
        for parameter in &rule.parameters {
            self.new_name(&parameter.name);
        }
        self.choice(&rule.body);
        for alternative in rule.body.iter().filter(|_| rule.result.is_some()) {
            if alternative.final_code().is_none() && self.grammar.kept_parts(alternative).is_empty()
            {
                let message = format!(
                    "`{}` has a result, and this alternative gives none; end it with `{{ value }}`",
                    rule.name
                );
                self.report(alternative.span, message);
            }
        }
    }

    /// Calls pass the parser and the `%param`s by name, so nothing may hide them.
    fn new_name(&mut self, name: &Ident) {
        let grammar = self.grammar;
        if grammar.parser_name.as_ref() == Some(name) {
            self.report(
                name.span(),
                format!("`{name}` is the name that `%input` gives the parser"),
            );
        } else if grammar.shared.iter().any(|shared| shared.name == *name) {
            self.report(name.span(), format!("`{name}` is the name of a `%param`"));
        }
    }

    fn choice(&mut self, choice: &[Alternative]) {
        for (index, alternative) in choice.iter().enumerate() {
            let mut before = choice[..index].iter();
            if let Some(cause) = before.find_map(|earlier| self.shadowing(earlier, alternative)) {
                self.report(
                    alternative.span,
                    format!("this alternative is never reached: {cause}"),
                );
            }
            alternative.parts.iter().for_each(|part| self.part(part));
        }
    }

    /// Why `earlier` takes all input that `later` could, if it does.
    fn shadowing(&self, earlier: &Alternative, later: &Alternative) -> Option<&'static str> {
        const SAME: &str = "an earlier one begins the same way, and is not backed out of; \
                            share their beginning, or put the earlier one in `%try( … )`";
        if self.certain.of_alternative(earlier) {
            return Some("an earlier one matches wherever it is tried; put that one last");
        }
        let first = &earlier.parts.first()?.kind;
        match (first, &later.parts.first()?.kind) {
            (Kind::Literal(one), Kind::Literal(other)) if one == other => Some(SAME),
            (Kind::Literal(one), Kind::Literal(other))
                if other.starts_with(one) && self.matches_prefixes() =>
            {
                Some("an earlier one takes the beginning of its literal; put the longer one first")
            }
            (Kind::Pattern(one), Kind::Pattern(other))
                if one.guard.is_none() && one.pattern.to_string() == other.pattern.to_string() =>
            {
                Some(SAME)
            }
            (Kind::Rule(one, arguments), Kind::Rule(other, _))
                if one == other && arguments.is_empty() && !self.empty.of(first) =>
            {
                Some(SAME)
            }
            _ => None,
        }
    }

    /// Whether a literal is known to match the start of a longer one. Among tokens it does not.
    fn matches_prefixes(&self) -> bool {
        let Some(Type::Path(input)) = &self.grammar.input else {
            return false;
        };
        let last = input.path.segments.last();
        last.is_some_and(|last| last.ident == "Text" || last.ident == "Bytes")
    }

    fn part(&mut self, part: &Part) {
        if let Some(Binding::Name { name, .. }) = &part.binding {
            self.new_name(name);
            if !self.grammar.has_value(&part.kind) {
                let message = format!(
                    "this part gives no value for `{name}`; `%slice( … )` gives the input it takes"
                );
                self.report(part.span, message);
            }
        }
        match &part.kind {
            Kind::Repeat(repeat)
                if matches!(repeat.count, Count::AtLeast(_))
                    && self.empty.of_choice(&repeat.body)
                    && (repeat.separator.as_deref()).is_none_or(|it| self.empty.of_choice(it)) =>
            {
                self.report(part.span, "this repeats something that can match nothing");
            }
            Kind::Else(operand, _) if self.certain.of(&operand.kind) => {
                self.report(
                    part.span,
                    "this part always matches, so its `%else` is never taken",
                );
            }
            Kind::Not(operand)
                if self.certain.of(&operand.kind) && self.empty.of(&operand.kind) =>
            {
                self.report(
                    part.span,
                    "this negates something that can always match nothing",
                );
            }
            _ => {}
        }
        if let Some(operand) = part.kind.operand() {
            self.part(operand);
        }
        part.kind
            .choices()
            .into_iter()
            .for_each(|choice| self.choice(choice));
    }
}
