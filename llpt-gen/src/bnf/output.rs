//! Collects the nonterminals and productions of all alternatives, and puts them in order.

use indexmap::IndexMap;

use super::cases::{MAX_SIZE, Writer};
use super::steps::{Step, Steps};
use super::{Bnf, Input, Nonterminal, Production, Recipe, Role, Slot, Symbol, Value};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::{Grammar, Group, ItemKind, Shape};
use crate::ids::{AlternativeId, NonterminalId, ProductionId, RuleId, TerminalId};
use crate::lists::{self, CollectVec};
use crate::source::Place;

pub fn write_out(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Bnf {
    let mut output = Output {
        grammar,
        bnf: Bnf::default(),
        names: IndexMap::new(),
        size: 0,
    };
    for (id, rule) in RuleId::all(grammar.rules.len()).zip(&grammar.rules) {
        output.nonterminal(
            &rule.shown,
            Role::Rule(id),
            vec![Slot::Value(Shape::Rule(id))],
            rule.name.place,
        );
    }
    let mut shared_lists: IndexMap<Vec<Step>, NonterminalId> = IndexMap::new();
    let mut in_file_order: Vec<AlternativeId> =
        AlternativeId::all(grammar.alternatives.len()).collect_vec();
    lists::sort_by_key(&mut in_file_order, |&id| grammar.alternatives[id].place);
    for id in in_file_order {
        let steps = Steps::of(
            &grammar.alternatives[id].items,
            &mut |steps, group, place| {
                *shared_lists
                    .entry(steps.steps.clone())
                    .or_insert_with(|| output.shared_list(id, &steps, group, place))
            },
        );
        Writer::new(&mut output, id, &steps).write(true);
        if output.size > MAX_SIZE {
            let message =
                format!("written out, the grammar has more than {MAX_SIZE} symbols and children");
            diagnostics.report(
                Code::TooLarge,
                grammar.alternatives[id].place,
                message,
                "split long alternatives into rules",
            );
            return Bnf::default();
        }
    }
    output.finish()
}

pub(super) struct Output<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) bnf: Bnf,
    /// How often each name has been asked for.
    pub(super) names: IndexMap<String, usize>,
    pub(super) size: usize,
}

impl Output<'_> {
    pub(super) fn nonterminal(
        &mut self,
        name: &str,
        role: Role,
        slots: Vec<Slot>,
        place: Place,
    ) -> NonterminalId {
        let count = self.names.entry(name.to_string()).or_default();
        *count += 1;
        let name = if *count == 1 {
            name.to_string()
        } else {
            format!("{name}{count}")
        };
        self.bnf.nonterminals.push(Nonterminal {
            name,
            role,
            slots,
            productions: Vec::new(),
            place,
        });
        NonterminalId::new(self.bnf.nonterminals.len() - 1)
    }

    pub(super) fn shared_list(
        &mut self,
        alternative: AlternativeId,
        steps: &Steps,
        group: &Group,
        place: Place,
    ) -> NonterminalId {
        let name = match group.items.as_slice() {
            [only] if matches!(only.kind, ItemKind::Symbols(_)) => match &steps.steps
                [steps.steps.len() - 2]
            {
                Step::Symbol(choices, _) => Some(self.bnf.symbol_name(self.grammar, choices[0])),
                _ => None,
            },
            _ => None,
        };
        let rule = &self.grammar.rules[self.grammar.alternatives[alternative].rule].shown;
        let name = name.map_or_else(|| format!("{rule}.list"), |symbol| format!("{symbol}+"));
        let helper = self.nonterminal(
            &name,
            Role::List,
            vec![Slot::OpenList(group.element())],
            place,
        );
        let mut writer = Writer::new(self, alternative, steps);
        writer
            .prefixes
            .insert((steps.steps.len() - 1, vec![None, None]), helper);
        writer.write(false);
        helper
    }

    /// A production that is not written anywhere, and so is put down to `rule`.
    pub(super) fn production_of(
        &self,
        rule: RuleId,
        left: NonterminalId,
        right: Vec<Symbol>,
    ) -> Option<Production> {
        let rule = &self.grammar.rules[rule];
        let (alternative, place) = (*rule.alternatives.first()?, rule.name.place);
        Some(Production {
            left,
            right,
            precedence: None,
            alternative,
            place,
            recipe: Recipe::default(),
        })
    }

    pub(super) fn start(&mut self, rule: RuleId, whole: NonterminalId) -> Option<Production> {
        // A syntax error may have left the rule no alternative.
        self.grammar.rules[rule].alternatives.first()?;
        let Nonterminal { name, place, .. } = &self.bnf.nonterminals[whole];
        let left = self.nonterminal(&format!("{name}.start"), Role::Start, Vec::new(), *place);
        self.production_of(
            rule,
            left,
            vec![
                Symbol::Nonterminal(whole),
                Symbol::Terminal(TerminalId::END),
            ],
        )
    }

    /// Adds the start productions, and puts all in order.
    pub(super) fn finish(mut self) -> Bnf {
        let grammar = self.grammar;
        // As in yacc, an action's rule stands before its alternative, and a list where it is written.
        let roles: Vec<Role> = self
            .bnf
            .nonterminals
            .iter()
            .map(|nonterminal| nonterminal.role)
            .collect_vec();
        lists::sort_by_key(&mut self.bnf.productions, |production| {
            let alternative = grammar.alternatives[production.alternative].place;
            match roles[production.left] {
                Role::Prefix => (alternative.start, 0),
                _ if production.place == alternative && roles[production.left] != Role::List => {
                    (alternative.start, 1)
                }
                _ => (production.place.start, 2),
            }
        });
        let mut starts: Vec<Production> = Vec::new();
        for &id in &grammar.starts {
            starts.extend(self.start(id, NonterminalId(id.0)));
        }
        if let Some(&(first, place)) = grammar.anywhere.first() {
            let aside = self.nonterminal("%anywhere", Role::Aside, Vec::new(), place);
            starts.extend(self.start(first, aside));
            for &(rule, _) in &grammar.anywhere {
                let recipe = Recipe {
                    set_aside: Some(Value::Input(Input {
                        position: 0,
                        slot: 0,
                    })),
                    ..Recipe::default()
                };
                let production = self.production_of(rule, aside, vec![Symbol::of_rule(rule)]);
                self.bnf
                    .productions
                    .extend(production.map(|production| Production {
                        recipe,
                        ..production
                    }));
            }
        }
        let mut bnf = self.bnf;
        bnf.start_count = starts.len();
        starts.append(&mut bnf.productions);
        bnf.productions = starts;
        for (index, production) in bnf.productions.iter().enumerate() {
            bnf.nonterminals[production.left]
                .productions
                .push(ProductionId::new(index));
        }
        bnf
    }
}
