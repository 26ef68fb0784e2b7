//! The third stage: the table, in the encoding of the paper's section 7. Nothing is optimised.

use llpt_runtime::__private::ssl::Opcode;

use super::check::{Choice, Fallback, Offset, Program, Step};
use super::compiled::{Compiled, Rule};
use crate::source::Source;

/// An address in the table. The first is 1.
type Address = usize;

pub fn assemble(source: &Source, program: Program) -> Compiled {
    let mut assembler = Assembler {
        text: source.text().as_bytes(),
        offset: 0,
        line: 1,
        words: Vec::new(),
        lines: Vec::new(),
        calls: Vec::new(),
        exits: Vec::new(),
    };
    let mut rules: Vec<Rule> = Vec::with_capacity(program.rules.len());
    for rule in program.rules {
        rules.push(Rule {
            name: rule.name,
            address: assembler.here() as u32,
            line: assembler.line_of(rule.start),
            result: rule.result,
        });
        assembler.steps(&rule.body);
    }
    for &(operand, rule) in &assembler.calls {
        assembler.words[operand - 1] = rules[rule].address as i32;
    }
    Compiled {
        file: source.name().to_string(),
        symbols: program.symbols,
        rules,
        words: assembler.words,
        lines: assembler.lines,
    }
}

struct Assembler<'s> {
    text: &'s [u8],
    /// How far lines have been counted, and the line there. The table is in the order of the text.
    offset: Offset,
    line: u32,
    words: Vec<i32>,
    lines: Vec<(u32, u32)>,
    /// The operand of each call, and the index of its rule.
    calls: Vec<(Address, usize)>,
    /// The labels of the exits of the open cycles, the innermost last.
    exits: Vec<Address>,
}

impl Assembler<'_> {
    fn here(&self) -> Address {
        self.words.len() + 1
    }

    fn line_of(&mut self, offset: Offset) -> u32 {
        while self.offset < offset {
            if self.text[self.offset] == b'\n' {
                self.line += 1;
            }
            self.offset += 1;
        }
        self.line
    }

    /// Adds the first word of something that comes from the text at `offset`.
    fn begin(&mut self, offset: Offset, word: i32) {
        let line = self.line_of(offset);
        if !matches!(self.lines.last(), Some(&(_, last)) if last == line) {
            self.lines.push((self.here() as u32, line));
        }
        self.words.push(word);
    }

    /// Adds an instruction whose operand is not known yet, and returns the operand's address.
    fn unresolved(&mut self, offset: Offset, opcode: i32) -> Address {
        self.begin(offset, opcode);
        self.words.push(0);
        self.here() - 1
    }

    /// Points the label at `label` to the next word.
    fn resolve(&mut self, label: Address) {
        self.words[label - 1] = (self.here() - label) as i32;
    }

    fn label_back(&mut self, target: Address) {
        self.words.push((self.here() - target) as i32);
    }

    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            match *step {
                Step::Instruction(offset, opcode, operand) => {
                    self.begin(offset, opcode);
                    if let Some(operand) = operand {
                        self.words.push(operand);
                    }
                }
                Step::Call(offset, rule) => {
                    let operand = self.unresolved(offset, Opcode::CALL);
                    self.calls.push((operand, rule));
                }
                Step::Exit(offset) => {
                    let label = self.unresolved(offset, Opcode::JUMP_FORWARD);
                    self.exits.push(label);
                }
                Step::Cycle(ref body, end) => {
                    let (start, outer_exits) = (self.here(), self.exits.len());
                    self.steps(body);
                    self.begin(end, Opcode::JUMP_BACK);
                    self.label_back(start);
                    for label in self.exits.split_off(outer_exits) {
                        self.resolve(label);
                    }
                }
                Step::Choice(ref choice) => self.choice(choice),
            }
        }
    }

    fn choice(&mut self, choice: &Choice) {
        let table_label = self.unresolved(choice.start, choice.opcode);
        let mut pairs: Vec<(i32, Address)> = Vec::new();
        let mut merges: Vec<Address> = Vec::with_capacity(choice.alternatives.len());
        for alternative in &choice.alternatives {
            for &value in &alternative.labels {
                pairs.push((value, self.here()));
            }
            self.steps(&alternative.body);
            merges.push(self.unresolved(alternative.end, Opcode::JUMP_FORWARD));
        }
        self.resolve(table_label);
        self.begin(choice.default_start, pairs.len() as i32);
        for &(value, target) in &pairs {
            self.words.push(value);
            self.label_back(target);
        }
        match &choice.default {
            Fallback::Otherwise(body) => self.steps(body),
            Fallback::Repair => {
                let (token, target) = pairs[0];
                self.words.extend([Opcode::INPUT, token, Opcode::JUMP_BACK]);
                self.label_back(target);
            }
            Fallback::Fail => self.words.push(Opcode::END_CHOICE),
        }
        for label in merges {
            self.resolve(label);
        }
    }
}
