//! Checks the rules' actions.

use indexmap::IndexMap;
use llpt_runtime::__private::ssl::Opcode;

use super::scope::{Meaning, Need, Scope, Symbol, Typing};
use super::{Alternative, Choice, Fallback, Rule, Step};
use crate::diagnostic::{Code, Diagnostic};
use crate::lists::CollectVec;
use crate::source::Place;
use crate::ssl::syntax::{self, Action, Name, Selector, Use};

pub fn check(scope: &mut Scope, rules: &[syntax::Rule]) -> Vec<Rule> {
    let mut results: Vec<Typing> = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let result = scope.typing(rule.result);
        scope.define(rule.name, Meaning::Rule { result }, index as i32);
        results.push(result);
    }
    if let Some(result) = rules.first().and_then(|first| first.result) {
        scope.diagnostics.report(
            Code::BadDeclaration,
            result.place,
            "the first rule cannot be a choice rule",
            "the program starts at its first rule: put a procedure rule there",
        );
    }
    let check_rule = |(rule, result): (&syntax::Rule, Typing)| {
        let name = scope.text(rule.name);
        let mut checker = Checker {
            scope,
            rule: name,
            result,
        };
        let mut body = checker.actions(&rule.body, false);
        let opcode = match result {
            Typing::Absent => Opcode::RETURN,
            _ => Opcode::END_CHOICE,
        };
        body.push(Step::Instruction(rule.end.start, opcode, None));
        Rule {
            name: name.to_string(),
            start: rule.name.place.start,
            result: result.known(),
            body,
        }
    };
    rules.iter().zip(results).map(check_rule).collect_vec()
}

/// Checks one rule.
struct Checker<'c, 's> {
    scope: &'c mut Scope<'s>,
    rule: &'s str,
    result: Typing,
}

impl Checker<'_, '_> {
    fn actions(&mut self, actions: &[Action], in_cycle: bool) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::with_capacity(actions.len() + 1);
        for action in actions {
            let step = match action {
                Action::Named(named) => self.named(*named, &mut steps),
                Action::InputAny(place) => Step::Instruction(place.start, Opcode::INPUT_ANY, None),
                Action::Emit(name) => self.with_operand(Opcode::EMIT, *name, Need::Output),
                Action::Error(name) => self.with_operand(Opcode::ERROR, *name, Need::Error),
                Action::Call(name) => {
                    let rule = self.scope.value(*name, Need::Procedure);
                    Step::Call(name.place.start, rule as usize)
                }
                Action::Return(place, value) => {
                    steps.extend(self.set_result(*place, *value));
                    let last = value.map_or(*place, |value| value.place);
                    Step::Instruction(last.start, Opcode::RETURN, None)
                }
                Action::Exit(place) => self.exit(*place, in_cycle),
                Action::Cycle(body, end) => Step::Cycle(self.actions(body, true), end.start),
                Action::Choice(choice) => self.choice(choice, in_cycle, &mut steps),
            };
            steps.push(step);
        }
        steps
    }

    fn with_operand(&mut self, opcode: i32, name: Name, need: Need) -> Step {
        Step::Instruction(name.place.start, opcode, Some(self.scope.value(name, need)))
    }

    /// An input token or an update operation. What must come before it goes to `steps`.
    fn named(&mut self, named: Use, steps: &mut Vec<Step>) -> Step {
        let start = named.name.place.start;
        let symbol = self.scope.find(named.name, Need::Action);
        self.set_parameter(named, symbol, steps);
        match symbol {
            Some(Symbol {
                meaning: Meaning::Operation { .. },
                value,
                ..
            }) => Step::Instruction(start, value, None),
            _ => Step::Instruction(start, Opcode::INPUT, symbol.map(|token| token.value)),
        }
    }

    fn set_parameter(&mut self, named: Use, symbol: Option<Symbol>, steps: &mut Vec<Step>) {
        let Some(symbol) = symbol else {
            if let Some(argument) = named.argument {
                self.scope.find(argument, Need::Anything);
            }
            return;
        };
        let parameter = match symbol.meaning {
            Meaning::Operation { parameter, .. } => parameter,
            _ => Typing::Absent,
        };
        let name = symbol.spelling;
        let (place, message, help) = match (parameter, named.argument) {
            (Typing::Absent | Typing::Unknown, None) => return,
            (Typing::Absent, Some(argument)) => (
                argument.place,
                format!("`{name}` takes no parameter"),
                format!("write `{name}` alone"),
            ),
            (Typing::Known(id), None) => (
                named.name.place,
                format!("`{name}` needs a parameter"),
                format!(
                    "write `{name}(value)`, with a value of the type `{}`",
                    self.scope.type_names[id]
                ),
            ),
            (_, Some(argument)) => {
                let value = self.scope.value(argument, Need::value_of(parameter));
                let start = named.name.place.start;
                return steps.push(Step::Instruction(start, Opcode::SET_PARAMETER, Some(value)));
            }
        };
        let diagnostic = Diagnostic::new(Code::BadArguments, place, message, help);
        self.scope.report_with_definition(diagnostic, symbol);
    }

    fn set_result(&mut self, place: Place, value: Option<Name>) -> Option<Step> {
        let rule = self.rule;
        let (place, message, help) = match (self.result, value) {
            (Typing::Absent, None) => return None,
            (Typing::Absent, Some(value)) => (
                value.place,
                format!("`{rule}` is a procedure rule, so it cannot return a value"),
                format!("remove the value, or define the rule as `{rule} >> Type:`"),
            ),
            (_, None) => (
                place,
                format!("`{rule}` is a choice rule, so it must return a value"),
                "write a value of its type after `>>`".to_string(),
            ),
            (result, Some(value)) => {
                return Some(self.with_operand(Opcode::SET_RESULT, value, Need::value_of(result)));
            }
        };
        let diagnostics = &mut self.scope.diagnostics;
        diagnostics.report(Code::BadReturn, place, message, help);
        None
    }

    fn exit(&mut self, place: Place, in_cycle: bool) -> Step {
        if !in_cycle {
            self.scope.diagnostics.report(
                Code::BadExit,
                place,
                "`>` leaves a cycle, but none is around it",
                "to leave the rule, write `>>`",
            );
        }
        Step::Exit(place.start)
    }

    /// Puts the steps that work out a selector into `steps`, and returns what its labels must be.
    fn selector(&mut self, choice: &syntax::Choice, steps: &mut Vec<Step>) -> Need {
        let symbol = match choice.selector {
            Selector::Input => return Need::Input,
            Selector::Peek => {
                steps.push(Step::Instruction(choice.start.start, Opcode::PEEK, None));
                return Need::Input;
            }
            Selector::Rule(name) => {
                let rule = self.scope.find(name, Need::ChoiceRule);
                steps.extend(rule.map(|rule| Step::Call(name.place.start, rule.value as usize)));
                rule
            }
            Selector::Operation(named) => {
                let operation = self.scope.find(named.name, Need::ChoiceOperation);
                self.set_parameter(named, operation, steps);
                let start = named.name.place.start;
                steps.extend(operation.map(|it| Step::Instruction(start, it.value, None)));
                operation
            }
        };
        match symbol.map(|symbol| symbol.meaning) {
            Some(Meaning::Rule { result } | Meaning::Operation { result, .. }) => {
                Need::value_of(result)
            }
            _ => Need::Anything,
        }
    }

    fn choice(&mut self, choice: &syntax::Choice, in_cycle: bool, steps: &mut Vec<Step>) -> Step {
        let need = self.selector(choice, steps);
        let mut seen: IndexMap<i32, Name> = IndexMap::new();
        let mut alternatives: Vec<Alternative> = Vec::with_capacity(choice.alternatives.len());
        for alternative in &choice.alternatives {
            alternatives.push(Alternative {
                labels: self.labels(&alternative.labels, need, &mut seen),
                body: self.actions(&alternative.body, in_cycle),
                end: alternative.end.start,
            });
        }
        let default = match (&choice.otherwise, need) {
            (Some(body), _) => Fallback::Otherwise(self.actions(body, in_cycle)),
            (None, Need::Input) => Fallback::Repair,
            (None, _) => Fallback::Fail,
        };
        let (opcode, start) = match choice.selector {
            Selector::Input => (Opcode::INPUT_CHOICE, choice.start),
            Selector::Rule(name) | Selector::Operation(Use { name, .. }) => {
                (Opcode::CHOICE, name.place)
            }
            Selector::Peek => (Opcode::CHOICE, choice.start),
        };
        Step::Choice(Box::new(Choice {
            start: start.start,
            opcode,
            alternatives,
            default,
            default_start: choice.default.start,
        }))
    }

    fn labels(&mut self, labels: &[Name], need: Need, seen: &mut IndexMap<i32, Name>) -> Vec<i32> {
        let mut values: Vec<i32> = Vec::with_capacity(labels.len());
        for &label in labels {
            let Some(Symbol { value, .. }) = self.scope.find(label, need) else {
                continue;
            };
            values.push(value);
            let first = *seen.entry(value).or_insert(label);
            if first.place.start == label.place.start || matches!(need, Need::Anything) {
                continue;
            }
            let (text, other) = (self.scope.text(label), self.scope.text(first));
            let message = if first.id == label.id {
                format!("`{text}` is a label of this choice twice")
            } else {
                format!("the labels `{other}` and `{text}` both have the value {value}")
            };
            let help = "remove one: a value can lead to only one alternative";
            let diagnostic = Diagnostic::new(Code::DuplicateLabel, label.place, message, help);
            let diagnostic = diagnostic.related(first.place, "the first is here");
            self.scope.diagnostics.push(diagnostic);
        }
        values
    }
}
