//! Takes in the declarations about tokens, whitespace and precedence.

use super::{Lexicon, Ranked, identity};
use crate::diagnostic::{Code, Diagnostics};
use crate::grammar::model::{Environment, Hook, Name, Precedence, PrecedenceOperand};
use crate::grammar::settings::{duplicate_name, repeated};
use crate::ids::{EnvironmentId, HookId, LexemeId};
use crate::source::Place;
use crate::syntax::ast::{self, DeclarationKind, SymbolKind};

impl Lexicon {
    pub(super) fn declare_whitespace(
        &mut self,
        tag: Option<&Name>,
        patterns: &[ast::Symbol],
        diagnostics: &mut Diagnostics,
    ) -> EnvironmentId {
        let name = tag.map_or("", |tag| tag.text.as_str());
        let id = self.find_environment(name).unwrap_or_else(|| {
            let environments = &mut self.vocabulary.environments;
            environments.push(Environment {
                name: name.to_string(),
                patterns: Vec::new(),
                functions: Vec::new(),
            });
            EnvironmentId::new(environments.len() - 1)
        });
        for pattern in patterns {
            if let Some(tag) = &pattern.tag {
                let help = format!("write `%whitespace<{}> {}`", tag.text, pattern.text);
                diagnostics.report(
                    Code::BadDeclaration,
                    tag.place,
                    "the tag belongs after `%whitespace`",
                    help,
                );
            }
            if let SymbolKind::Spelled(spelling) = &pattern.kind {
                let spelling = self.with_case_setting(spelling);
                self.vocabulary.environments[id]
                    .patterns
                    .push((spelling, pattern.place));
            }
        }
        id
    }

    pub(super) fn hook(&mut self, hook: Hook) -> HookId {
        self.vocabulary.hooks.push(hook);
        HookId::new(self.vocabulary.hooks.len() - 1)
    }

    pub(super) fn declare_token(&mut self, token: &ast::Token, diagnostics: &mut Diagnostics) {
        let (name, symbol) = (&token.name, token.spelling.as_ref());
        if let Some(&(_, earlier)) = self.tokens.get(&name.text) {
            return diagnostics.push(duplicate_name("tokens", name, earlier));
        }
        let spelling = symbol.and_then(|symbol| match &symbol.kind {
            SymbolKind::Spelled(spelling) => Some(self.with_case_setting(spelling)),
            SymbolKind::Named(_) => None,
        });
        let place = symbol.map_or(name.place, |symbol| symbol.place);
        let id = self.add_lexeme(&name.text, true, spelling.clone(), place);
        self.tokens.insert(name.text.clone(), (id, name.place));
        self.vocabulary.lexemes[id].guard =
            token.guard.clone().map(|code| self.hook(Hook::Guard(code)));
        self.vocabulary.lexemes[id].function = token
            .function
            .clone()
            .map(|path| self.hook(Hook::Function(path)));
        // A bare spelling means the text whatever the guard says.
        if let Some(spelling) = spelling.filter(|_| token.guard.is_none()) {
            self.spellings.entry(identity(&spelling)).or_insert(id);
        }
        if let Some(tag) = &token.tag {
            self.token_environments[id] = Some(self.environment(tag, diagnostics));
        }
    }

    pub(super) fn declare_precedence(&mut self, file: &ast::File, diagnostics: &mut Diagnostics) {
        for (level, declaration) in file.declarations.iter().enumerate() {
            let DeclarationKind::Precedence(associativity, operands) = &declaration.kind else {
                continue;
            };
            let precedence = Precedence {
                level,
                associativity: *associativity,
            };
            for operand in operands {
                let ranked = self.ranked(operand);
                if matches!(ranked, Ranked::Level(_))
                    && file.rules.iter().any(|rule| rule.name.text == operand.text)
                {
                    let message = format!(
                        "`{}` is a rule, and only terminals have precedence",
                        operand.text
                    );
                    let help = "list the operators themselves, and write them in the alternative as a choice: `op=('+' | '-')`";
                    diagnostics.report(Code::BadDeclaration, operand.place, message, help);
                }
                if let Ranked::Lexeme(id) = ranked {
                    self.vocabulary.lexemes[id].precedence = Some(precedence);
                }
                let name = Name {
                    text: operand.text.clone(),
                    place: operand.place,
                };
                if let Some(earlier) = self.precedences.insert(
                    ranked,
                    PrecedenceOperand {
                        name,
                        precedence,
                        is_used: false,
                    },
                ) {
                    let message = format!("{} is given a precedence twice", operand.text);
                    diagnostics.push(repeated(message, operand.place, earlier.name.place));
                }
            }
        }
    }

    pub(super) fn declare_scanning(&mut self, file: &ast::File, diagnostics: &mut Diagnostics) {
        let mut word_place: Option<Place> = None;
        let mut reserved_place: Option<Place> = None;
        let mut listed = 0;
        for declaration in &file.declarations {
            match &declaration.kind {
                DeclarationKind::TokenOrder(operands) => {
                    for operand in operands {
                        let Some(id) = self.operand(operand, diagnostics) else {
                            continue;
                        };
                        if self.vocabulary.lexemes[id].function.is_some() {
                            let message =
                                format!("a function scans {}, so it never ties", operand.text);
                            let help = "take it out: such tokens are asked first, in the order of their `%token`s";
                            diagnostics.report(Code::BadDeclaration, operand.place, message, help);
                        }
                        self.vocabulary.lexemes[id].listed_at.get_or_insert(listed);
                        listed += 1;
                    }
                }
                DeclarationKind::Word(operand) => {
                    if let Some(earlier) = word_place.replace(declaration.place) {
                        diagnostics.push(repeated(
                            "there can be only one `%word`",
                            declaration.place,
                            earlier,
                        ));
                    }
                    let Some(id) = self.operand(operand, diagnostics) else {
                        continue;
                    };
                    if self.vocabulary.lexemes[id].is_literal()
                        || self.vocabulary.lexemes[id].function.is_some()
                    {
                        let help =
                            "name the token that identifiers are, as in `%token NAME \"[a-z]+\"`";
                        diagnostics.report(
                            Code::BadDeclaration,
                            operand.place,
                            "the `%word` token must be a pattern",
                            help,
                        );
                    }
                    let environment = self.token_environments[id];
                    self.vocabulary.word =
                        Some((id, environment.unwrap_or(EnvironmentId::DEFAULT)));
                }
                DeclarationKind::Reserved(operands) => {
                    reserved_place = Some(declaration.place);
                    self.vocabulary.reserves_all_keywords |= operands.is_empty();
                    for operand in operands {
                        let Some(id) = self.operand(operand, diagnostics) else {
                            continue;
                        };
                        let lexeme = &self.vocabulary.lexemes[id];
                        if !lexeme.is_literal() && !lexeme.is_unresolved() {
                            let help = "write the word in single quotes";
                            diagnostics.report(
                                Code::BadDeclaration,
                                operand.place,
                                "a reserved word must be a literal",
                                help,
                            );
                        }
                        self.vocabulary.reserved.push(id);
                    }
                }
                _ => {}
            }
        }
        if let (Some(place), None) = (reserved_place, word_place)
            && !self.is_excused("%word")
        {
            let help = "say which token identifiers are, as in `%word NAME`";
            diagnostics.report(
                Code::BadDeclaration,
                place,
                "`%reserved` needs a `%word` token",
                help,
            );
        }
    }

    pub(super) fn operand(
        &mut self,
        symbol: &ast::Symbol,
        diagnostics: &mut Diagnostics,
    ) -> Option<LexemeId> {
        let found = self.lexeme_of(symbol);
        if found.is_none() && !self.is_excused(&symbol.text) {
            let help = diagnostics.suggest(&symbol.text, self.token_names());
            let help =
                help.unwrap_or_else(|| format!("declare it with `%token {} \"…\"`", symbol.text));
            diagnostics.report(
                Code::UndefinedSymbol,
                symbol.place,
                format!("there is no token `{}`", symbol.text),
                help,
            );
        }
        found
    }
}
