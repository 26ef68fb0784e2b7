//! Resolves the alternatives of one rule.

use super::{Expander, Site, counted};
use crate::diagnostic::Code;
use crate::grammar::model::Precedence;
use crate::grammar::model::{
    Action, Alternative, Group, Item, ItemKind, Name, Repeat, Spelling, Symbol, Symbols, kept,
};
use crate::ids::ActionId;
use crate::lists::CollectVec;
use crate::syntax::ast::{self, SymbolKind};
use crate::syntax::habits;
use crate::syntax::rust::RustCode;
use llpt_runtime::__private::MAX_TUPLE_LENGTH;

impl Expander<'_, '_> {
    pub(super) fn alternative(
        &mut self,
        written: &ast::Alternative,
        site: &Site<'_>,
    ) -> Alternative {
        let mut symbols = written
            .items
            .iter()
            .filter(|item| !matches!(item.kind, ast::ItemKind::Action(_)));
        let sole_name = match (symbols.next().map(|item| &item.kind), symbols.next()) {
            (Some(ast::ItemKind::Symbols(choices)), None) if choices.len() == 1 => {
                matches!(choices[0].kind, SymbolKind::Named(_)).then(|| choices[0].text.clone())
            }
            _ => None,
        };
        Alternative {
            rule: site.rule,
            number: self.output.rules[site.rule].alternatives.len() + 1,
            items: written
                .items
                .iter()
                .map(|item| self.item(item, site))
                .collect_vec(),
            is_chain: written.is_chain,
            label: written.label.clone(),
            sole_name,
            precedence: written
                .precedence
                .as_ref()
                .map(|symbol| self.precedence(symbol, site)),
            action: written.action.as_ref().map(|code| self.action(code, false)),
            members: written.members.clone(),
            docs: written.docs.clone(),
            text: written.text.clone(),
            place: written.place,
        }
    }

    pub(super) fn precedence(
        &mut self,
        symbol: &ast::Symbol,
        site: &Site<'_>,
    ) -> Option<Precedence> {
        match site.argument(symbol) {
            Some(Symbol::Terminal(terminal)) => {
                self.lexicon.vocabulary().lexeme(terminal).precedence
            }
            _ => self.lexicon.precedence(symbol, self.diagnostics),
        }
    }

    pub(super) fn action(&mut self, code: &RustCode, is_condition: bool) -> ActionId {
        self.output.actions.push(Action {
            code: code.clone(),
            is_condition,
        });
        ActionId::new(self.output.actions.len() - 1)
    }

    pub(super) fn item(&mut self, written: &ast::Item, site: &Site<'_>) -> Item {
        let name = written.name.clone().filter(|name| name.text != "_");
        let (kind, keeps_itself) = match &written.kind {
            ast::ItemKind::Action(code) => (ItemKind::Action(self.action(code, false)), false),
            ast::ItemKind::Condition(code) => (ItemKind::Action(self.action(code, true)), false),
            ast::ItemKind::Resume => {
                let choices = vec![Symbol::Terminal(self.lexicon.resume(written.place))];
                (
                    ItemKind::Symbols(Symbols {
                        choices,
                        name: None,
                        patterns: Vec::new(),
                    }),
                    false,
                )
            }
            ast::ItemKind::Symbols(choices) => {
                let symbols = self.symbols(choices, site);
                let is_literal = |symbol: &Symbol| matches!(*symbol, Symbol::Terminal(terminal) if self.lexicon.vocabulary().lexeme(terminal).is_literal());
                let keeps_itself = !symbols.choices.iter().all(is_literal);
                (ItemKind::Symbols(symbols), keeps_itself)
            }
            ast::ItemKind::Group(group) => {
                let group = self.group(group, name.as_ref(), site);
                let count = kept(&group.items).count();
                if count > MAX_TUPLE_LENGTH {
                    let message = format!(
                        "an element keeps {count} children, and the limit is {MAX_TUPLE_LENGTH}"
                    );
                    self.diagnostics.report(
                        Code::TooLarge,
                        written.place,
                        message,
                        "give the element a rule of its own",
                    );
                }
                (ItemKind::Group(group), count > 0)
            }
        };
        Item {
            kind,
            is_kept: name.is_some() || keeps_itself && written.name.is_none(),
            name,
            text: written.text.clone(),
            place: written.place,
        }
    }

    pub(super) fn group(
        &mut self,
        written: &ast::Group,
        name: Option<&Name>,
        site: &Site<'_>,
    ) -> Group {
        let mut items: Vec<Item> = written
            .items
            .iter()
            .map(|item| self.item(item, site))
            .collect_vec();
        // The name of `'!'?` or `[ '!' ]?` keeps the literal, as it would with no suffix.
        if let (Some(name), [only], [only_written]) =
            (name, items.as_mut_slice(), written.items.as_slice())
            && only_written.name.is_none()
            && matches!(only.kind, ItemKind::Symbols(_))
            && (!only.is_kept || !written.has_brackets)
        {
            (only.is_kept, only.name) = (true, Some(name.clone()));
        }
        if let (Some(symbol), Repeat::Optional) = (&written.precedence, written.repeat) {
            self.diagnostics.report(
                Code::Syntax,
                symbol.place,
                "an option has no precedence of its own",
                "move the `%prec` after the `]?`",
            );
        }
        Group {
            items,
            repeat: written.repeat,
            separator: written
                .separator
                .iter()
                .map(|choices| self.symbols(choices, site).choices)
                .collect_vec(),
            allows_trailing_separator: written.allows_trailing_separator,
            precedence: written
                .precedence
                .as_ref()
                .map(|symbol| self.precedence(symbol, site)),
        }
    }

    pub(super) fn symbols(&mut self, written: &[ast::Symbol], site: &Site<'_>) -> Symbols {
        let mut symbols = Symbols {
            choices: Vec::new(),
            name: None,
            patterns: Vec::new(),
        };
        for each in written {
            let mut symbol = self.symbol(each, site);
            if matches!(symbol, Symbol::Rule(_)) && written.len() > 1 {
                let message = format!(
                    "`{}` is a rule, and a choice holds only terminals",
                    each.text
                );
                self.diagnostics.report(
                    Code::Syntax,
                    each.place,
                    message,
                    "make these the alternatives of a new rule",
                );
                symbol = Symbol::Terminal(self.lexicon.placeholder(&each.text, each.place));
            }
            let mut name = matches!(each.kind, SymbolKind::Named(_)).then(|| each.text.clone());
            if let Symbol::Terminal(terminal) = symbol {
                let lexeme = self.lexicon.vocabulary().lexeme(terminal);
                name = name.or_else(|| lexeme.is_named.then(|| lexeme.shown.clone()));
                if let Some(Spelling::Pattern(pattern)) = &lexeme.spelling {
                    symbols.patterns.push(pattern.clone());
                }
            }
            symbols.name = name.filter(|_| written.len() == 1);
            if !symbols.choices.contains(&symbol) {
                symbols.choices.push(symbol);
            }
        }
        symbols
    }

    pub(super) fn symbol(&mut self, written: &ast::Symbol, site: &Site<'_>) -> Symbol {
        let tag = written
            .tag
            .as_ref()
            .map(|tag| self.lexicon.environment(tag, self.diagnostics));
        let arguments: &[ast::Symbol] = match &written.kind {
            SymbolKind::Named(arguments) => arguments,
            SymbolKind::Spelled(_) => &[],
        };
        let argument = site.argument(written);
        let definition = self
            .definitions
            .get_index_of(written.text.as_str())
            .filter(|_| argument.is_none());
        let wanted = definition.map_or(0, |definition| {
            self.definitions[definition].parts[0].parameters.len()
        });
        let symbol = match (argument, definition, self.lexicon.lexeme_of(written)) {
            (None, None, None) => return self.undefined(written, site),
            _ if arguments.len() != wanted => {
                return self.miscounted(written, definition, arguments.len());
            }
            (Some(Symbol::Terminal(terminal)), ..) if tag.is_some() => {
                let lexeme = self.lexicon.vocabulary().terminals[terminal].lexeme;
                Symbol::Terminal(self.lexicon.terminal(
                    lexeme,
                    tag.unwrap_or(site.environment),
                    Some(written.place),
                ))
            }
            (Some(symbol), ..) => symbol,
            (None, Some(definition), _) => {
                let arguments: Vec<Symbol> = arguments
                    .iter()
                    .map(|argument| self.symbol(argument, site))
                    .collect_vec();
                self.use_rule(definition, arguments, written, site)
            }
            (None, None, Some(lexeme)) => {
                let environment =
                    tag.unwrap_or(self.lexicon.untagged_environment(lexeme, site.environment));
                Symbol::Terminal(
                    self.lexicon
                        .terminal(lexeme, environment, Some(written.place)),
                )
            }
        };
        if let Symbol::Rule(rule) = symbol {
            self.used_by[site.rule].push(rule.index());
            if let Some(tag) = &written.tag {
                let help = format!(
                    "tag the rule where it is defined: `{}<{}>: …`",
                    self.output.rules[rule].name.text, tag.text
                );
                self.diagnostics.report(
                    Code::Syntax,
                    tag.place,
                    "only a terminal can be tagged where it is used",
                    help,
                );
            }
        }
        symbol
    }

    /// Reports a use with the wrong number of arguments.
    pub(super) fn miscounted(
        &mut self,
        written: &ast::Symbol,
        definition: Option<usize>,
        given: usize,
    ) -> Symbol {
        let head = definition.map(|definition| self.definitions[definition].parts[0]);
        // A rule whose head is in error may have lost parameters.
        if !head.is_some_and(|head| head.is_damaged && head.alternatives.is_empty()) {
            let parameters = head.iter().flat_map(|head| &head.parameters);
            let parameters: Vec<&str> = parameters.map(|name| name.text.as_str()).collect_vec();
            let (name, wanted) = (&written.text, counted(parameters.len(), "argument"));
            let help = match parameters.is_empty() {
                true => {
                    "a `(` that touches a name begins its arguments: put a space before a choice"
                        .to_string()
                }
                false => format!(
                    "give a symbol for each parameter of `{name}({})`, with no space before the `(`",
                    parameters.join(", ")
                ),
            };
            let message = format!("`{name}` takes {wanted}, and is given {given}");
            self.diagnostics
                .report(Code::BadArguments, written.place, message, help);
        }
        Symbol::Terminal(self.lexicon.placeholder(&written.text, written.place))
    }

    pub(super) fn undefined(&mut self, written: &ast::Symbol, site: &Site<'_>) -> Symbol {
        let name = &written.text;
        if self.lexicon.is_excused(name) {
            return Symbol::Terminal(self.lexicon.placeholder(name, written.place));
        }
        let parameters = site
            .parameters
            .iter()
            .map(|parameter| parameter.text.as_str());
        let known = parameters
            .chain(self.definitions.keys().copied())
            .chain(self.lexicon.token_names());
        let help = self.diagnostics.suggest(name, known);
        let help = help.or_else(|| habits::name_help(name).map(String::from));
        let help = help.unwrap_or_else(|| {
            format!("write a rule `{name}: … ;`, declare `%token {name} \"…\"`, or write `'{name}'` for that text")
        });
        self.diagnostics.report(
            Code::UndefinedSymbol,
            written.place,
            format!("`{name}` is neither a rule nor a token"),
            help,
        );
        Symbol::Terminal(self.lexicon.placeholder(name, written.place))
    }
}
