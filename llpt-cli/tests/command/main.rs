//! The binary, run as a user runs it.

mod backend;
mod build;
mod check;
mod expand;
mod folder;
mod hooks;
mod import;
mod import_random;
mod manners;
mod manual;
mod parse;
mod report;
mod sample;
mod ssl;

const SUMS: &str = r#"%whitespace "\s+"
%token NUMBER "[0-9]+"
%left '+'
%start sum list
%%
sum ~ { fn value(&self) -> u32; }
    : l=sum '+' r=sum #Add . value { /* both sides */ $l.value() + $r.value() }
    | NUMBER . value { $NUMBER.parse().unwrap() }
    | < '(' sum ')' >
    ;
list: '[' [ "[a-z]" '=' NUMBER %sep ',' ]* ']' last=sum? ;
"#;

const DANGLING_ELSE: &str = "%whitespace ' '\n%%\ns: '?' s #If | '?' s ':' s #Else | '.' #Stop ;\n";

const BROKEN: &str = "%%\nstart: 'a' missing ;\n";

const SUM_PROGRAM: &str = "input: number plus '+' blank ' ' check; output: push add;
error: twice; mechanism Stack: StackCheck;
rules Sum: number .push
    {[ | '+': number .push .add | ' ': #twice | check: StackCheck | *: > ]};
end
";
