//! Tokens, environments and precedence, while rules are being resolved against them.

mod declarations;

use indexmap::IndexMap;

use super::model::{
    Environment, Hook, Lexeme, Name, Precedence, PrecedenceOperand, Spelling, Terminal, Vocabulary,
};
use crate::diagnostic::{Code, Diagnostics};
use crate::ids::{EnvironmentId, LexemeId, TerminalId};
use crate::lists::CollectVec;
use crate::source::Place;
use crate::syntax::ast::{self, DeclarationKind, SymbolKind};

/// What a precedence is declared for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Ranked {
    Lexeme(LexemeId),
    Level(String),
}

pub struct Lexicon {
    vocabulary: Vocabulary,
    ignores_case: bool,
    unread: Vec<String>,
    tokens: IndexMap<String, (LexemeId, Place)>,
    spellings: IndexMap<Spelling, LexemeId>,
    /// By lexeme, the tag in its `%token`.
    token_environments: Vec<Option<EnvironmentId>>,
    terminals: IndexMap<(LexemeId, EnvironmentId), TerminalId>,
    precedences: IndexMap<Ranked, PrecedenceOperand>,
}

impl Lexicon {
    /// Takes in the declarations, whose order does not matter but for precedence.
    pub fn declare(file: &ast::File, diagnostics: &mut Diagnostics) -> Self {
        let declarations = || {
            file.declarations
                .iter()
                .map(|declaration| &declaration.kind)
        };
        let mut lexicon = Self {
            vocabulary: Vocabulary {
                lexemes: Vec::new(),
                terminals: Vec::new(),
                environments: vec![Environment {
                    name: String::new(),
                    patterns: Vec::new(),
                    functions: Vec::new(),
                }],
                word: None,
                reserved: Vec::new(),
                reserves_all_keywords: false,
                precedence_operands: Vec::new(),
                hooks: Vec::new(),
                resume: None,
            },
            ignores_case: declarations().any(|kind| matches!(kind, DeclarationKind::IgnoreCase)),
            unread: file.unread.clone(),
            tokens: IndexMap::new(),
            spellings: IndexMap::new(),
            token_environments: Vec::new(),
            terminals: IndexMap::new(),
            precedences: IndexMap::new(),
        };
        lexicon.placeholder("end of input", Place::default());
        for kind in declarations() {
            match kind {
                DeclarationKind::Whitespace(tag, patterns) => {
                    _ = lexicon.declare_whitespace(tag.as_ref(), patterns, diagnostics)
                }
                DeclarationKind::WhitespaceFunction(tag, path) => {
                    let (id, hook) = (
                        lexicon.declare_whitespace(tag.as_ref(), &[], diagnostics),
                        lexicon.hook(Hook::Function(path.clone())),
                    );
                    lexicon.vocabulary.environments[id].functions.push(hook);
                }
                _ => {}
            }
        }
        for kind in declarations() {
            if let DeclarationKind::Token(token) = kind {
                lexicon.declare_token(token, diagnostics);
            }
        }
        lexicon.declare_precedence(file, diagnostics);
        lexicon.declare_scanning(file, diagnostics);
        lexicon
    }

    /// Whether a declaration with a syntax error has this word, so that its lack is no new error.
    pub fn is_excused(&self, word: &str) -> bool {
        self.unread.iter().any(|unread| unread == word)
    }

    fn with_case_setting(&self, spelling: &Spelling) -> Spelling {
        let mut spelling = spelling.clone();
        if let Spelling::Literal { ignores_case, .. } = &mut spelling {
            *ignores_case |= self.ignores_case;
        }
        spelling
    }

    fn add_lexeme(
        &mut self,
        shown: &str,
        is_named: bool,
        spelling: Option<Spelling>,
        place: Place,
    ) -> LexemeId {
        let shown = shown.to_string();
        self.token_environments.push(None);
        self.vocabulary.lexemes.push(Lexeme {
            shown,
            is_named,
            spelling,
            place,
            precedence: None,
            listed_at: None,
            guard: None,
            function: None,
        });
        LexemeId::new(self.vocabulary.lexemes.len() - 1)
    }

    /// The lexeme that `symbol` spells or names. None if it is a name, but no token's.
    pub fn lexeme_of(&mut self, symbol: &ast::Symbol) -> Option<LexemeId> {
        let SymbolKind::Spelled(spelling) = &symbol.kind else {
            return self.tokens.get(&symbol.text).map(|&(id, _)| id);
        };
        let spelling = self.with_case_setting(spelling);
        let key = identity(&spelling);
        let Some(&id) = self.spellings.get(&key) else {
            let id = self.add_lexeme(&symbol.text, false, Some(spelling), symbol.place);
            self.spellings.insert(key, id);
            return Some(id);
        };
        // Rules with parameters are resolved out of the file's order.
        let lexeme = &mut self.vocabulary.lexemes[id];
        if !lexeme.is_named && symbol.place < lexeme.place {
            (lexeme.place, lexeme.shown) = (symbol.place, symbol.text.clone());
            lexeme.spelling = Some(spelling);
        }
        Some(id)
    }

    fn ranked(&mut self, symbol: &ast::Symbol) -> Ranked {
        self.lexeme_of(symbol)
            .map_or_else(|| Ranked::Level(symbol.text.clone()), Ranked::Lexeme)
    }

    /// The precedence that `%prec symbol` gives.
    pub fn precedence(
        &mut self,
        symbol: &ast::Symbol,
        diagnostics: &mut Diagnostics,
    ) -> Option<Precedence> {
        let ranked = self.ranked(symbol);
        // A level may be declared as `UMINUS` and used as `"UMINUS"`, or the other way round.
        let bare = symbol.text.trim_matches('"');
        let same_name = || {
            self.precedences
                .values()
                .position(|operand| operand.name.text.trim_matches('"') == bare)
        };
        if let Some(index) = self.precedences.get_index_of(&ranked).or_else(same_name) {
            self.precedences[index].is_used = true;
            return Some(self.precedences[index].precedence);
        }
        // As in yacc, a token with no precedence takes away that of the alternative.
        if !self.tokens.contains_key(&symbol.text)
            && !symbol.text.starts_with('\'')
            && !self.is_excused(&symbol.text)
        {
            let levels = self
                .precedences
                .values()
                .map(|operand| operand.name.text.as_str());
            let help = diagnostics.suggest(&symbol.text, levels);
            let help = help
                .unwrap_or_else(|| format!("give it a level, as in `%precedence {}`", symbol.text));
            diagnostics.report(
                Code::UndefinedSymbol,
                symbol.place,
                format!("`{}` has no precedence", symbol.text),
                help,
            );
        }
        None
    }

    fn find_environment(&self, name: &str) -> Option<EnvironmentId> {
        let mut environments = self.vocabulary.environments.iter();
        environments
            .position(|environment| environment.name == name)
            .map(EnvironmentId::new)
    }

    pub fn environment(&self, tag: &Name, diagnostics: &mut Diagnostics) -> EnvironmentId {
        self.find_environment(&tag.text).unwrap_or_else(|| {
            if self.is_excused(&tag.text) {
                return EnvironmentId::DEFAULT;
            }
            let names = self.vocabulary.environments[1..]
                .iter()
                .map(|environment| environment.name.as_str());
            let declare = || format!("declare it: `%whitespace<{}> \"\"` skips nothing", tag.text);
            let help = diagnostics
                .suggest(&tag.text, names)
                .unwrap_or_else(declare);
            let message = format!("there is no whitespace environment `{}`", tag.text);
            diagnostics.report(Code::UndefinedEnvironment, tag.place, message, help);
            EnvironmentId::DEFAULT
        })
    }

    /// The environment of a lexeme with no tag of its own, in a rule tagged `of_rule`.
    pub fn untagged_environment(&self, lexeme: LexemeId, of_rule: EnvironmentId) -> EnvironmentId {
        self.token_environments[lexeme].unwrap_or(of_rule)
    }

    pub fn terminal(
        &mut self,
        lexeme: LexemeId,
        environment: EnvironmentId,
        used_at: Option<Place>,
    ) -> TerminalId {
        let terminals = &mut self.vocabulary.terminals;
        let id = *self
            .terminals
            .entry((lexeme, environment))
            .or_insert_with(|| {
                terminals.push(Terminal {
                    lexeme,
                    environment,
                    first_use: None,
                });
                TerminalId::new(terminals.len() - 1)
            });
        terminals[id].first_use = terminals[id].first_use.into_iter().chain(used_at).min();
        if let (Some(operand), Some(_)) =
            (self.precedences.get_mut(&Ranked::Lexeme(lexeme)), used_at)
        {
            operand.is_used = true;
        }
        id
    }

    /// A terminal with no spelling.
    pub fn placeholder(&mut self, name: &str, place: Place) -> TerminalId {
        let lexeme = self.add_lexeme(name, true, None, place);
        self.terminal(lexeme, EnvironmentId::DEFAULT, Some(place))
    }

    pub fn resume(&mut self, place: Place) -> TerminalId {
        let resume = self.vocabulary.resume.unwrap_or_else(|| {
            let lexeme = self.add_lexeme("%resume", false, None, place);
            self.terminal(lexeme, EnvironmentId::DEFAULT, Some(place))
        });
        *self.vocabulary.resume.insert(resume)
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    pub fn token_place(&self, name: &str) -> Option<Place> {
        self.tokens.get(name).map(|&(_, place)| place)
    }

    pub fn token_names(&self) -> impl Iterator<Item = &str> {
        self.tokens.keys().map(String::as_str)
    }

    /// Gives a terminal also to each declared lexeme that no rule uses, so that it is checked.
    pub fn finish(mut self) -> Vocabulary {
        let mut has_terminal = vec![false; self.vocabulary.lexemes.len()];
        for terminal in &self.vocabulary.terminals {
            has_terminal[terminal.lexeme] = true;
        }
        let mut declared: Vec<LexemeId> = self.tokens.values().map(|&(id, _)| id).collect_vec();
        if let Some((word, _)) = self.vocabulary.word {
            declared.push(word);
        }
        declared.extend(&self.vocabulary.reserved);
        for &lexeme in declared.iter().filter(|&&lexeme| !has_terminal[lexeme]) {
            self.terminal(
                lexeme,
                self.untagged_environment(lexeme, EnvironmentId::DEFAULT),
                None,
            );
        }
        self.vocabulary.precedence_operands = self.precedences.into_values().collect_vec();
        self.vocabulary
    }
}

/// What two spellings of one terminal have in common.
fn identity(spelling: &Spelling) -> Spelling {
    match spelling {
        Spelling::Literal {
            text,
            ignores_case: true,
        } => {
            let lower = text.to_lowercase();
            let ignores_case = lower != text.to_uppercase();
            Spelling::Literal {
                text: lower,
                ignores_case,
            }
        }
        other => other.clone(),
    }
}
