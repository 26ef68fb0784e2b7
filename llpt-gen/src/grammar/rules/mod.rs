//! Resolves the symbols of each rule, and makes a rule for each use of one with parameters.

mod items;

use indexmap::{IndexMap, IndexSet};

use super::lexicon::Lexicon;
use super::model::{Action, Alternative, Name, Rule, Symbol};
use super::settings::{duplicate_name, repeated};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::ids::{AlternativeId, EnvironmentId, RuleId};
use crate::lists::CollectVec;
use crate::names::camel_case;
use crate::source::Place;
use crate::syntax::ast::{self, DeclarationKind};

/// How many uses of rules with parameters a grammar may have.
const MAX_USES: usize = 10_000;
/// How long such a use may be when its arguments are written out.
const MAX_USE_LENGTH: usize = 1_000;
/// How many bytes the rules of all those uses may have, if each is a copy of the text.
const MAX_COPIED_BYTES: usize = 2_000_000;

#[derive(Default)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub alternatives: Vec<Alternative>,
    pub actions: Vec<Action>,
    pub anywhere: Vec<(RuleId, Place)>,
    pub starts: Vec<RuleId>,
    pub unused: Vec<Name>,
}

pub fn expand(file: &ast::File, lexicon: &mut Lexicon, diagnostics: &mut Diagnostics) -> Rules {
    let mut expander = Expander {
        definitions: definitions(file, lexicon, diagnostics),
        uses: IndexSet::new(),
        used_by: Vec::new(),
        copied_bytes: 0,
        has_overflowed: false,
        output: Rules::default(),
        lexicon,
        diagnostics,
    };
    expander.declare_types(file);
    for definition in 0..expander.definitions.len() {
        if expander.definitions[definition].parts[0]
            .parameters
            .is_empty()
        {
            expander.rule_for(definition, Vec::new());
        }
    }
    let mut next = 0;
    while next < expander.output.rules.len() {
        expander.fill(RuleId::new(next));
        next += 1;
    }
    expander.find_starts(file);
    expander.find_unused();
    expander.output
}

/// All that is written under one rule name.
struct Definition<'f> {
    parts: Vec<&'f ast::Rule>,
    declared_type: Option<&'f Name>,
}

fn definitions<'f>(
    file: &'f ast::File,
    lexicon: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> IndexMap<&'f str, Definition<'f>> {
    let mut definitions: IndexMap<&str, Definition<'_>> = IndexMap::new();
    for rule in &file.rules {
        if let Some(token) = lexicon.token_place(&rule.name.text) {
            diagnostics.push(duplicate_name(
                "symbols, a token and a rule,",
                &rule.name,
                token,
            ));
        }
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if let Some(earlier) = rule.parameters[..index]
                .iter()
                .find(|other| other.text == parameter.text)
            {
                diagnostics.push(duplicate_name("parameters", parameter, earlier.place));
            }
        }
        let definition = definitions.entry(&rule.name.text).or_insert(Definition {
            parts: Vec::new(),
            declared_type: None,
        });
        match definition.parts.first() {
            Some(first) if first.parameters.len() != rule.parameters.len() => {
                let message = format!(
                    "`{}` had {} before",
                    rule.name.text,
                    counted(first.parameters.len(), "parameter")
                );
                let help = "give both parts of the rule the same number, or rename one";
                diagnostics.push(
                    Diagnostic::new(Code::BadArguments, rule.name.place, message, help)
                        .related(first.name.place, "first here"),
                );
            }
            _ => definition.parts.push(rule),
        }
    }
    definitions
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

struct Expander<'f, 'd> {
    definitions: IndexMap<&'f str, Definition<'f>>,
    /// By rule, its definition and its arguments.
    uses: IndexSet<(usize, Vec<Symbol>)>,
    /// By rule, the indices of the rules that it uses.
    used_by: Vec<Vec<usize>>,
    copied_bytes: usize,
    has_overflowed: bool,
    output: Rules,
    lexicon: &'d mut Lexicon,
    diagnostics: &'d mut Diagnostics,
}

/// The rule whose text is being resolved.
struct Site<'s> {
    rule: RuleId,
    parameters: &'s [Name],
    arguments: &'s [Symbol],
    environment: EnvironmentId,
}

impl<'f> Expander<'f, '_> {
    fn declare_types(&mut self, file: &'f ast::File) {
        for declaration in &file.declarations {
            let DeclarationKind::Type { name, rule } = &declaration.kind else {
                continue;
            };
            let Some(definition) = self.definition(rule) else {
                continue;
            };
            if let Some(earlier) = self.definitions[definition].declared_type.replace(name) {
                let message = format!("the type of `{}` is named twice", rule.text);
                self.diagnostics
                    .push(repeated(message, name.place, earlier.place));
            }
        }
    }

    fn definition(&mut self, name: &Name) -> Option<usize> {
        let found = self.definitions.get_index_of(name.text.as_str());
        if found.is_none() && !self.definitions.is_empty() {
            let help = self
                .diagnostics
                .suggest(&name.text, self.definitions.keys().copied());
            let help =
                help.unwrap_or_else(|| format!("write the rule `{}: … ;` after `%%`", name.text));
            self.diagnostics.report(
                Code::UndefinedSymbol,
                name.place,
                format!("there is no rule `{}`", name.text),
                help,
            );
        }
        found
    }

    fn find_starts(&mut self, file: &ast::File) {
        let mut named: Vec<&Name> = Vec::new();
        for declaration in &file.declarations {
            match &declaration.kind {
                DeclarationKind::Start(names) => named.extend(names),
                DeclarationKind::Anywhere(names) => {
                    for name in names {
                        let rule = self.plain_rule(name, "an `%anywhere` rule").filter(|rule| {
                            self.output.anywhere.iter().all(|(known, _)| known != rule)
                        });
                        self.output
                            .anywhere
                            .extend(rule.map(|rule| (rule, name.place)));
                    }
                }
                _ => {}
            }
        }
        if named.is_empty() {
            let first = file.rules.iter().find(|rule| rule.parameters.is_empty());
            named.extend(first.or(file.rules.first()).map(|rule| &rule.name));
        }
        for name in named {
            let rule = self
                .plain_rule(name, "a start rule")
                .filter(|rule| !self.output.starts.contains(rule));
            self.output.starts.extend(rule);
        }
    }

    fn plain_rule(&mut self, name: &Name, what: &str) -> Option<RuleId> {
        let definition = self.definition(name)?;
        let rule = self
            .uses
            .get_index_of(&(definition, Vec::new()))
            .map(RuleId::new);
        if rule.is_none() {
            let help = format!(
                "add a rule that uses it, such as `start: {}(…) ;`",
                name.text
            );
            self.diagnostics.report(
                Code::BadArguments,
                name.place,
                format!("{what} cannot have parameters"),
                help,
            );
        }
        rule
    }

    fn find_unused(&mut self) {
        let mut starts: Vec<usize> = self
            .output
            .starts
            .iter()
            .map(|rule| rule.index())
            .collect_vec();
        for (rule, _) in &self.output.anywhere {
            starts.push(rule.index());
        }
        let is_reached = crate::graph::reachable(&self.used_by, &starts);
        let mut is_used = vec![false; self.definitions.len()];
        for ((definition, _), is_reached) in self.uses.iter().zip(is_reached) {
            is_used[*definition] |= is_reached;
        }
        let unused = self
            .definitions
            .values()
            .zip(is_used)
            .filter(|(_, is_used)| !is_used);
        self.output.unused = unused
            .map(|(definition, _)| definition.parts[0].name.clone())
            .collect_vec();
    }

    /// The rule for a definition and its arguments. Its alternatives are filled in later.
    fn rule_for(&mut self, definition: usize, arguments: Vec<Symbol>) -> RuleId {
        let key = (definition, arguments);
        if let Some(index) = self.uses.get_index_of(&key) {
            return RuleId::new(index);
        }
        let Definition {
            parts,
            declared_type,
        } = &self.definitions[definition];
        if !key.1.is_empty() {
            self.copied_bytes += parts.iter().map(|part| part.length).sum::<usize>();
        }
        let name = parts[0].name.clone();
        let mut type_name =
            declared_type.map_or_else(|| camel_case(&name.text), |declared| declared.text.clone());
        let (mut shown, mut likeness): (Vec<String>, Vec<String>) = (Vec::new(), Vec::new());
        for &argument in &key.1 {
            match argument {
                Symbol::Rule(rule) => {
                    let rule = &self.output.rules[rule];
                    type_name += &rule.camel_name();
                    shown.push(rule.shown.clone());
                    likeness.push(rule.likeness.clone().unwrap_or(rule.shown.clone()));
                }
                Symbol::Terminal(terminal) => {
                    let lexeme = self.lexicon.vocabulary().lexeme(terminal);
                    shown.push(self.lexicon.vocabulary().tagged_name(terminal));
                    if lexeme.is_named {
                        type_name += &camel_case(&lexeme.shown);
                    }
                    likeness.push(if lexeme.is_named {
                        lexeme.shown.clone()
                    } else {
                        lexeme.shown[..1].to_string()
                    });
                }
            }
        }
        let with_arguments = |arguments: &[String]| {
            (!arguments.is_empty()).then(|| format!("{}({})", name.text, arguments.join(", ")))
        };
        self.output.rules.push(Rule {
            shown: with_arguments(&shown).unwrap_or(name.text.clone()),
            likeness: with_arguments(&likeness),
            name,
            type_name,
            declared_type: declared_type.cloned(),
            docs: parts
                .iter()
                .flat_map(|part| part.docs.iter().cloned())
                .collect_vec(),
            shared: parts
                .iter()
                .flat_map(|part| part.shared.iter().cloned())
                .collect_vec(),
            alternatives: Vec::new(),
            is_damaged: parts.iter().any(|part| part.is_damaged),
        });
        self.used_by.push(Vec::new());
        RuleId::new(self.uses.insert_full(key).0)
    }

    fn fill(&mut self, rule: RuleId) {
        let (definition, arguments) = self.uses[rule.index()].clone();
        for part in self.definitions[definition].parts.clone() {
            let tag = part
                .tag
                .as_ref()
                .map(|tag| self.lexicon.environment(tag, self.diagnostics));
            let site = Site {
                rule,
                parameters: &part.parameters,
                arguments: &arguments,
                environment: tag.unwrap_or(EnvironmentId::DEFAULT),
            };
            for alternative in &part.alternatives {
                let alternative = self.alternative(alternative, &site);
                self.output.rules[rule]
                    .alternatives
                    .push(AlternativeId::new(self.output.alternatives.len()));
                self.output.alternatives.push(alternative);
            }
        }
    }

    fn use_rule(
        &mut self,
        definition: usize,
        arguments: Vec<Symbol>,
        written: &ast::Symbol,
        site: &Site<'_>,
    ) -> Symbol {
        let is_long = |argument: &Symbol| matches!(*argument, Symbol::Rule(rule) if self.output.rules[rule].likeness.is_some() && self.output.rules[rule].shown.len() > MAX_USE_LENGTH);
        let is_too_much = self.uses.len() > self.definitions.len() + MAX_USES
            || self.copied_bytes > MAX_COPIED_BYTES
            || arguments.iter().any(is_long);
        if arguments.is_empty() || !(is_too_much || self.has_overflowed) {
            return Symbol::Rule(self.rule_for(definition, arguments));
        }
        if !std::mem::replace(&mut self.has_overflowed, true) {
            let (message, help): (String, &str) = if site.parameters.is_empty() {
                let message = "rules with parameters have too many different uses";
                (
                    message.into(),
                    "let uses share arguments, or split the grammar",
                )
            } else {
                let name = &self.output.rules[site.rule].name.text;
                (
                    format!("the uses of `{name}` grow without end"),
                    "where a rule uses itself, pass its parameters on unchanged",
                )
            };
            let limits = format!(
                "a grammar may have {MAX_USES} different uses, with arguments of up to {MAX_USE_LENGTH} characters, and {MAX_COPIED_BYTES} bytes of rules for them all"
            );
            self.diagnostics.push(
                Diagnostic::new(Code::BadArguments, written.place, message, help).note(limits),
            );
        }
        Symbol::Terminal(self.lexicon.placeholder(&written.text, written.place))
    }
}

impl Site<'_> {
    /// What `symbol` stands for, if it is a parameter.
    fn argument(&self, symbol: &ast::Symbol) -> Option<Symbol> {
        let index = self
            .parameters
            .iter()
            .position(|parameter| parameter.text == symbol.text)?;
        Some(self.arguments[index])
    }
}
