//! A grammar with every case of its options, lists and choices written out.

use std::collections::BTreeSet;

use super::model::{Form, Grammar, Item, Lexeme, List, Terminal};

/// Where a tree text takes the value of the next kept symbol.
pub const HOLE: char = '\0';

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    End,
    Terminal(Terminal),
    Rule(usize),
}

pub struct Production {
    pub left: usize,
    /// Each with whether it is kept.
    pub right: Vec<(Symbol, bool)>,
    pub template: String,
    /// Whose precedence it has.
    pub prec: Option<Lexeme>,
    /// The number of its alternative in the file, then 0 for an action, 1 for itself, and more for its lists.
    pub origin: (usize, usize),
}

/// Some symbols in a row, and the templates of the children that they give.
#[derive(Clone, Default, PartialEq)]
struct Case {
    symbols: Vec<(Symbol, bool)>,
    children: Vec<String>,
}

#[derive(Default)]
pub struct Plain {
    /// The first reads the start rule and the end of the input.
    pub productions: Vec<Production>,
    pub rule_count: usize,
    /// The rules of actions, and of lists that have any.
    pub acting: BTreeSet<usize>,
    /// The cases of an element, the separator, and the helper rule.
    lists: Vec<(Vec<Case>, Option<Terminal>, usize)>,
    origin: (usize, usize),
}

impl Case {
    fn of(symbols: &[(Symbol, bool)], child: impl Into<String>) -> Self {
        Self {
            symbols: symbols.to_vec(),
            children: vec![child.into()],
        }
    }

    fn then(&self, next: &Self) -> Self {
        Self {
            symbols: [&self.symbols[..], &next.symbols].concat(),
            children: [&self.children[..], &next.children].concat(),
        }
    }

    fn dropped(self) -> Self {
        let symbols = self.symbols.iter().map(|&(symbol, _)| (symbol, false));
        Self {
            symbols: symbols.collect(),
            children: Vec::new(),
        }
    }

    fn element(&self) -> String {
        match self.children.as_slice() {
            [only] => only.clone(),
            parts => format!("{{{}}}", parts.join(" ")),
        }
    }
}

/// An action at the end runs with the reduction that is made anyway.
fn without_last_action(items: &[Item]) -> &[Item] {
    match items {
        [
            most @ ..,
            Item {
                form: Form::Action, ..
            },
        ] => most,
        all => all,
    }
}

impl Plain {
    pub fn new(grammar: &Grammar) -> Self {
        let start = grammar.rules.len();
        let mut plain = Self {
            rule_count: start + 1,
            ..Self::default()
        };
        let whole = vec![(Symbol::Rule(0), true), (Symbol::End, false)];
        plain.add(start, whole, HOLE.into(), None, (0, 0));
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            for (index, alternative) in alternatives.iter().enumerate() {
                let origin = (plain.origin.0 + 1, 1);
                plain.origin = origin;
                let variant = if alternatives.len() > 1 {
                    format!("::A{index}")
                } else {
                    String::new()
                };
                for case in plain.cases(without_last_action(&alternative.items)) {
                    let parts = [vec![format!("R{rule}{variant}")], case.children].concat();
                    let template = format!("({})", parts.join(" "));
                    plain.add(rule, case.symbols, template, alternative.prec, origin);
                }
            }
        }
        plain
            .productions
            .sort_by_key(|production| production.origin);
        plain
    }

    fn add(
        &mut self,
        left: usize,
        right: Vec<(Symbol, bool)>,
        template: String,
        prec: Option<Lexeme>,
        origin: (usize, usize),
    ) {
        let last_terminal = right.iter().rev().find_map(|(symbol, _)| match symbol {
            Symbol::Terminal(terminal) => Some(terminal.lexeme),
            _ => None,
        });
        self.productions.push(Production {
            left,
            right,
            template,
            prec: prec.or(last_terminal),
            origin,
        });
    }

    fn cases(&mut self, items: &[Item]) -> Vec<Case> {
        let mut cases = vec![Case::default()];
        for item in items {
            let mut endings = self.cases_of_form(&item.form_as_kept());
            if !item.is_kept() {
                endings = endings.into_iter().map(Case::dropped).collect();
            }
            cases = cases
                .iter()
                .flat_map(|case| endings.iter().map(|ending| case.then(ending)))
                .collect();
        }
        cases
    }

    fn cases_of_form(&mut self, form: &Form) -> Vec<Case> {
        let single = |symbol: Symbol| Case::of(&[(symbol, true)], HOLE);
        match form {
            Form::Terminals(choices) => choices
                .iter()
                .map(|&each| single(Symbol::Terminal(each)))
                .collect(),
            // As in yacc, it is an empty rule of its own.
            Form::Action => {
                self.acting.insert(self.rule_count);
                self.rule_count += 1;
                self.add(
                    self.rule_count - 1,
                    Vec::new(),
                    String::new(),
                    None,
                    (self.origin.0, 0),
                );
                vec![single(Symbol::Rule(self.rule_count - 1))]
            }
            Form::Rule(rule) => vec![single(Symbol::Rule(*rule))],
            Form::Option(items) => {
                let present = self
                    .cases(items)
                    .into_iter()
                    .map(|case| Case::of(&case.symbols, case.element()));
                present.chain([Case::of(&[], "_")]).collect()
            }
            Form::List(list) => {
                let helper = (Symbol::Rule(self.helper(list)), true);
                let mut cases = vec![Case::of(&[helper], format!("[{HOLE}]"))];
                if let Some(separator) = list.separator.filter(|_| list.may_trail) {
                    cases.push(Case::of(
                        &[helper, (Symbol::Terminal(separator), false)],
                        format!("[{HOLE}]"),
                    ));
                }
                cases.extend(list.may_be_empty.then(|| Case::of(&[], "[]")));
                cases
            }
        }
    }

    /// The rule for one or more elements, which equal lists share.
    fn helper(&mut self, list: &List) -> usize {
        self.origin.1 += 1;
        let origin = self.origin;
        let elements = self.cases(without_last_action(&list.items));
        let is_shared = without_last_action(&list.items).len() == list.items.len();
        let is_equal = |known: &&(Vec<Case>, Option<Terminal>, usize)| {
            known.0 == elements && known.1 == list.separator
        };
        if let Some(&(.., helper)) = self.lists.iter().find(is_equal).filter(|_| is_shared) {
            return helper;
        }
        let helper = self.rule_count;
        self.rule_count += 1;
        let is_acting = |(symbol, _): &(Symbol, bool)| matches!(symbol, Symbol::Rule(rule) if self.acting.contains(rule));
        if !is_shared
            || elements
                .iter()
                .flat_map(|case| &case.symbols)
                .any(is_acting)
        {
            self.acting.insert(helper);
        }
        let mut before = vec![(Symbol::Rule(helper), true)];
        before.extend(list.separator.map(|each| (Symbol::Terminal(each), false)));
        for case in &elements {
            let (longer, element) = ([&before[..], &case.symbols].concat(), case.element());
            self.add(helper, longer, format!("{HOLE} {element}"), None, origin);
            self.add(helper, case.symbols.clone(), element, None, origin);
        }
        self.lists
            .extend(is_shared.then_some((elements, list.separator, helper)));
        helper
    }

    /// For each rule, how deep its shallowest derivation is, if it has one.
    pub fn heights(&self) -> Vec<Option<usize>> {
        let mut heights: Vec<Option<usize>> = vec![None; self.rule_count];
        for round in 0..self.rule_count {
            for production in &self.productions {
                if production
                    .rules()
                    .all(|rule| heights[rule].is_some_and(|height| height < round))
                {
                    heights[production.left].get_or_insert(round);
                }
            }
        }
        heights
    }

    /// For each rule, whether it derives the empty text.
    pub fn nullable(&self) -> Vec<bool> {
        let mut nullable = vec![false; self.rule_count];
        for production in (0..self.rule_count).flat_map(|_| &self.productions) {
            nullable[production.left] |= production.solid_count(&nullable) == 0;
        }
        nullable
    }

    /// Whether every rule is used and derives some text, and none derives itself.
    pub fn is_sound(&self) -> bool {
        let nullable = self.nullable();
        let is_cyclic = |rule: usize| {
            let stands_alone = |production: &Production, inner: usize| {
                production.solid_count(&nullable) == usize::from(!nullable[inner])
            };
            self.below(rule, stands_alone).contains(&rule)
        };
        self.productions.len() < 300
            && self.below(self.productions[0].left, |_, _| true).len() + 1 == self.rule_count
            && self.heights().iter().all(Option::is_some)
            && !(0..self.rule_count).any(is_cyclic)
    }

    /// The rules that `rule` leads to, by the uses that `counts` accepts.
    fn below(&self, rule: usize, counts: impl Fn(&Production, usize) -> bool) -> BTreeSet<usize> {
        let mut found: BTreeSet<usize> = BTreeSet::new();
        let mut waiting = vec![rule];
        while let Some(left) = waiting.pop() {
            for production in self.productions.iter().filter(|each| each.left == left) {
                waiting.extend(
                    production
                        .rules()
                        .filter(|&inner| counts(production, inner) && found.insert(inner)),
                );
            }
        }
        found
    }

    /// The end of the input, then the terminals that the rules use.
    pub fn lookaheads(&self) -> Vec<Symbol> {
        let symbols = self
            .productions
            .iter()
            .flat_map(|each| &each.right)
            .map(|&(symbol, _)| symbol);
        let set: BTreeSet<Symbol> = symbols
            .filter(|symbol| !matches!(symbol, Symbol::Rule(_)))
            .collect();
        set.into_iter().collect()
    }
}

impl Production {
    pub fn rules(&self) -> impl Iterator<Item = usize> {
        self.right.iter().filter_map(|(symbol, _)| match *symbol {
            Symbol::Rule(rule) => Some(rule),
            _ => None,
        })
    }

    /// How many of its symbols cannot be empty.
    fn solid_count(&self, nullable: &[bool]) -> usize {
        self.right.len() - self.rules().filter(|&rule| nullable[rule]).count()
    }
}
