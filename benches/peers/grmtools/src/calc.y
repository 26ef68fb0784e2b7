%grmtools { yacckind: Grmtools, recoverer: RecoveryKind::None }
%start Program
%parse-param b: &Actions<'input>
%left '||'
%left '&&'
%left '==' '!='
%left '<' '<=' '>' '>='
%left '+' '-'
%left '*' '/' '%'
%right '^'
%nonassoc '!'
%%
Program -> &'input Program<'input>
    : Statements { b.node(Program(b.lists().statements.take($1, b.arena), at($span))) }
    ;

Block -> &'input Block<'input>
    : '{' '}' { b.node(Block(&[], at($span))) }
    | '{' Statements '}' { b.node(Block(b.lists().statements.take($2, b.arena), at($span))) }
    ;

Statements -> usize
    : Statement { b.lists().statements.push($1) }
    | Statements Statement { b.lists().statements.push($2); $1 }
    ;

Statement -> &'input Statement<'input>
    : 'NAME' '=' Expr ';' { b.node(Statement::Assign(b.text($1), $3, at($span))) }
    | Expr ';' { b.node(Statement::Evaluate($1, at($span))) }
    | 'print' Expr ';' { b.node(Statement::Print($2, at($span))) }
    | 'return' Expr ';' { b.node(Statement::Return($2, at($span))) }
    | 'if' '(' Expr ')' Block { b.node(Statement::If($3, $5, None, at($span))) }
    | 'if' '(' Expr ')' Block 'else' Block { b.node(Statement::If($3, $5, Some($7), at($span))) }
    | 'while' '(' Expr ')' Block { b.node(Statement::While($3, $5, at($span))) }
    | 'for' 'NAME' '=' Expr 'to' Expr Block { b.node(Statement::For(b.text($2), $4, $6, $7, at($span))) }
    | 'func' 'NAME' '(' ')' Block { b.node(Statement::Func(b.text($2), &[], $5, at($span))) }
    | 'func' 'NAME' '(' Parameters ')' Block
        { b.node(Statement::Func(b.text($2), b.lists().parameters.take($4, b.arena), $6, at($span))) }
    ;

Parameters -> usize
    : 'NAME' { b.lists().parameters.push(b.text($1)) }
    | Parameters ',' 'NAME' { b.lists().parameters.push(b.text($3)); $1 }
    ;

Arguments -> usize
    : Expr { b.lists().arguments.push($1) }
    | Arguments ',' Expr { b.lists().arguments.push($3); $1 }
    ;

Expr -> &'input Expr<'input>
    : '(' Expr ')' { $2 }
    | Expr '||' Expr { b.node(Expr::Binary(Operator::Or, $1, $3, at($span))) }
    | Expr '&&' Expr { b.node(Expr::Binary(Operator::And, $1, $3, at($span))) }
    | Expr '==' Expr { b.node(Expr::Binary(Operator::Equal, $1, $3, at($span))) }
    | Expr '!=' Expr { b.node(Expr::Binary(Operator::Unequal, $1, $3, at($span))) }
    | Expr '<' Expr { b.node(Expr::Binary(Operator::Less, $1, $3, at($span))) }
    | Expr '<=' Expr { b.node(Expr::Binary(Operator::AtMost, $1, $3, at($span))) }
    | Expr '>' Expr { b.node(Expr::Binary(Operator::Greater, $1, $3, at($span))) }
    | Expr '>=' Expr { b.node(Expr::Binary(Operator::AtLeast, $1, $3, at($span))) }
    | Expr '+' Expr { b.node(Expr::Binary(Operator::Add, $1, $3, at($span))) }
    | Expr '-' Expr { b.node(Expr::Binary(Operator::Subtract, $1, $3, at($span))) }
    | Expr '*' Expr { b.node(Expr::Binary(Operator::Multiply, $1, $3, at($span))) }
    | Expr '/' Expr { b.node(Expr::Binary(Operator::Divide, $1, $3, at($span))) }
    | Expr '%' Expr { b.node(Expr::Binary(Operator::Remainder, $1, $3, at($span))) }
    | Expr '^' Expr { b.node(Expr::Binary(Operator::Power, $1, $3, at($span))) }
    | '-' Expr %prec '!' { b.node(Expr::Negate($2, at($span))) }
    | '!' Expr { b.node(Expr::Not($2, at($span))) }
    | 'NAME' '(' ')' { b.node(Expr::Call(b.text($1), &[], at($span))) }
    | 'NAME' '(' Arguments ')' { b.node(Expr::Call(b.text($1), b.lists().arguments.take($3, b.arena), at($span))) }
    | 'NAME' { b.node(Expr::Variable(b.text($1), at($span))) }
    | 'NUMBER' { b.node(Expr::Number(b.text($1), at($span))) }
    ;
%%
use bench_common::calc::{Block, Expr, Operator, Program, Statement};

use crate::{Actions, at};
