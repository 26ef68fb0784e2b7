//! Makes the random grammars.

use fastrand::Rng;

use super::Style;
use super::model::{
    Alternative, Form, Grammar, Item, Lexeme, List, Naming, SPELLINGS, Terminal, is_literal,
};

const WHITESPACE: [&[&str]; 4] = [&[""], &[" +"], &[" ", r"\n"], &[r"[ \n]+", "##[ab]*"]];
const ASSOCIATIVITIES: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
/// The patterns that can be the `%word`.
const WORDS: [Lexeme; 2] = [12, 13];

struct Maker<'r> {
    random: &'r mut Rng,
    style: Style,
    lexemes: Vec<Lexeme>,
    rule_count: usize,
    has_environments: bool,
    field_count: usize,
}

pub fn grammar(random: &mut Rng, style: Style) -> Grammar {
    let mut lexemes: Vec<Lexeme> = (0..SPELLINGS.len()).collect();
    random.shuffle(&mut lexemes);
    lexemes.truncate(if style == Style::Wide {
        12
    } else {
        random.usize(3..8)
    });
    let word = random.bool().then(|| WORDS[random.usize(..WORDS.len())]);
    lexemes.extend(word.filter(|word| !lexemes.contains(word)));
    let mut maker = Maker {
        rule_count: random.usize(1..if style == Style::Plain { 6 } else { 4 }),
        has_environments: style != Style::Wide && random.u8(..3) == 0,
        random,
        style,
        lexemes,
        field_count: 0,
    };
    let mut grammar = maker.declarations(word);
    let with_precedence: Vec<Lexeme> = grammar
        .levels
        .iter()
        .flat_map(|(_, all)| all.clone())
        .collect();
    for _ in 0..maker.rule_count {
        let alternatives = (0..maker.random.usize(1..4)).map(|_| {
            let length = maker.random.usize(0..4);
            Alternative {
                items: maker.items(length, 0),
                prec: maker
                    .random
                    .choice(&with_precedence)
                    .copied()
                    .filter(|_| maker.one_in(5)),
            }
        });
        grammar.rules.push(alternatives.collect());
    }
    if style == Style::Wide {
        let rule = maker.random.usize(..maker.rule_count);
        grammar.rules[rule][0].items = maker.wide_items();
    }
    if style != Style::Plain && maker.one_in(2) {
        for alternative in grammar.rules.iter_mut().flatten() {
            maker.add_actions(&mut alternative.items);
        }
    }
    grammar
}

impl Maker<'_> {
    fn add_actions(&mut self, items: &mut Vec<Item>) {
        for item in items.iter_mut() {
            if let Form::Option(inner) | Form::List(List { items: inner, .. }) = &mut item.form {
                self.add_actions(inner);
            }
        }
        // Whether a group's name keeps a lone literal beside an action is left open.
        let is_lone = matches!(
            items[..],
            [Item {
                naming: Naming::Unnamed,
                form: Form::Terminals(_)
            }]
        );
        if !is_lone && self.one_in(3) {
            let action = Item {
                naming: Naming::Unnamed,
                form: Form::Action,
            };
            items.insert(self.random.usize(..=items.len()), action);
        }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    /// Each lexeme with a chance of one in `count`, in any order.
    fn some_lexemes(&mut self, count: u8) -> Vec<Lexeme> {
        let mut some = self.lexemes.clone();
        some.retain(|_| self.one_in(count));
        self.random.shuffle(&mut some);
        some
    }

    fn declarations(&mut self, word: Option<Lexeme>) -> Grammar {
        let mut grammar = Grammar {
            named: self.some_lexemes(4),
            whitespace: [(); 2].map(|()| WHITESPACE[self.random.usize(..WHITESPACE.len())]),
            word,
            ..Grammar::default()
        };
        grammar
            .named
            .extend(word.filter(|word| !grammar.named.contains(word)));
        if word.is_some() && self.one_in(2) {
            let mut keywords = self.some_lexemes(2);
            keywords
                .retain(|&each| is_literal(each) && SPELLINGS[each].1[0].starts_with(['a', 'b']));
            grammar.reserved = Some(keywords);
        }
        if self.one_in(3) {
            grammar.tokprec = self.some_lexemes(2);
        }
        if self.one_in(2) {
            for operands in self.some_lexemes(1).chunks(2).take(self.random.usize(1..7)) {
                grammar
                    .levels
                    .push((ASSOCIATIVITIES[self.random.usize(..4)], operands.to_vec()));
            }
        }
        grammar
    }

    fn terminal(&mut self) -> Terminal {
        Terminal {
            lexeme: self.lexemes[self.random.usize(..self.lexemes.len())],
            environment: usize::from(self.has_environments && self.one_in(4)),
        }
    }

    fn items(&mut self, length: usize, depth: usize) -> Vec<Item> {
        let item = |_| {
            let form = self.form(depth);
            self.item(form)
        };
        (0..length).map(item).collect()
    }

    fn item(&mut self, form: Form) -> Item {
        self.field_count += 1;
        let naming = match self.random.u8(..10) {
            0 => Naming::Dropped,
            1..5 => Naming::Named(self.field_count),
            _ => Naming::Unnamed,
        };
        Item { naming, form }
    }

    fn form(&mut self, depth: usize) -> Form {
        let is_simple = self.style == Style::Plain || depth > 1;
        let length = self.random.usize(1..3);
        match self.random.u8(..if is_simple { 8 } else { 12 }) {
            0..5 => Form::Terminals(vec![self.terminal()]),
            5..8 => Form::Rule(self.random.usize(..self.rule_count)),
            8 => {
                let mut choices = vec![self.terminal(), self.terminal()];
                choices.dedup();
                Form::Terminals(choices)
            }
            9 => Form::Option(self.items(length, depth + 1)),
            _ => {
                let items = self.items(length, depth + 1);
                self.list(items)
            }
        }
    }

    fn list(&mut self, items: Vec<Item>) -> Form {
        let separator = self.one_in(2).then(|| self.terminal());
        Form::List(List {
            items,
            may_be_empty: self.one_in(2),
            may_trail: separator.is_some() && self.one_in(2),
            separator,
        })
    }

    /// Seven forks of different terminals, some of them within one more option or list.
    fn wide_items(&mut self) -> Vec<Item> {
        let lexemes = self.some_lexemes(1);
        let terminal = |index: usize| Terminal {
            lexeme: lexemes[index],
            environment: 0,
        };
        let mut items: Vec<Item> = Vec::new();
        for index in 0..7 {
            let mut body = vec![self.item(Form::Terminals(vec![terminal(index)]))];
            if self.one_in(6) {
                body.extend(self.items(1, 2));
            }
            let form = match self.random.u8(..8) {
                0 => Form::Terminals(vec![terminal(index), terminal(8)]),
                1 => self.list(body),
                _ => Form::Option(body),
            };
            items.push(self.item(form));
        }
        if self.one_in(2) {
            let start = self.random.usize(..5);
            let mut inner: Vec<Item> = items
                .drain(start..self.random.usize(start + 1..8))
                .collect();
            let anchor = self.item(Form::Terminals(vec![terminal(7)]));
            inner.insert(self.random.usize(..=inner.len()), anchor);
            let form = if self.one_in(2) {
                Form::Option(inner)
            } else {
                self.list(inner)
            };
            items.insert(start, self.item(form));
        }
        let length = self.random.usize(..2);
        items.extend(self.items(length, 2));
        items
    }
}
