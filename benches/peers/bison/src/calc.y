%define api.prefix {calc_}
%define api.location.type {Span}
%define api.value.type union
%locations

%code requires {
#include "tree.h"
#include "calc_tree.h"
}

%code {
#define YY_DECL static int yylex(void)
YY_DECL;
static void yyerror(const char *message);
}

%token NAME NUMBER ELSE FOR FUNC IF PRINT RETURN TO WHILE
%type <Block *> block
%type <Statement *> statement
%type <Expr *> expr
%type <size_t> statements arguments parameters

%left OR
%left AND
%left EQUAL UNEQUAL
%left '<' AT_MOST '>' AT_LEAST
%left '+' '-'
%left '*' '/' '%'
%right '^'
%precedence UNARY

%%
program: statements { root = block(list_take($1), @$); } ;

block
    : '{' '}'             { $$ = block((List){0}, @$); }
    | '{' statements '}'  { $$ = block(list_take($2), @$); }
    ;

statements: statement { $$ = list_push($1); } | statements statement { $$ = $1; list_push($2); } ;

statement
    : NAME '=' expr ';'                 { $$ = statement(Assign, $3, NULL, @$); $$->name = token_at(@1); }
    | expr ';'                          { $$ = statement(Evaluate, $1, NULL, @$); }
    | PRINT expr ';'                    { $$ = statement(Print, $2, NULL, @$); }
    | RETURN expr ';'                   { $$ = statement(Return, $2, NULL, @$); }
    | IF '(' expr ')' block             { $$ = statement(If, $3, $5, @$); $$->otherwise = NULL; }
    | IF '(' expr ')' block ELSE block  { $$ = statement(If, $3, $5, @$); $$->otherwise = $7; }
    | WHILE '(' expr ')' block          { $$ = statement(While, $3, $5, @$); }
    | FOR NAME '=' expr TO expr block   { $$ = statement(For, $4, $7, @$); $$->name = token_at(@2); $$->last = $6; }
    | FUNC NAME '(' ')' block           { $$ = function(@2, scratch.length, $5, @$); }
    | FUNC NAME '(' parameters ')' block { $$ = function(@2, $4, $6, @$); }
    ;

parameters: NAME { $$ = push_token(@1); } | parameters ',' NAME { $$ = $1; push_token(@3); } ;

expr
    : expr OR expr            { $$ = operation(Or, $1, $3, @$); }
    | expr AND expr           { $$ = operation(And, $1, $3, @$); }
    | expr EQUAL expr         { $$ = operation(Equal, $1, $3, @$); }
    | expr UNEQUAL expr       { $$ = operation(Unequal, $1, $3, @$); }
    | expr '<' expr           { $$ = operation(Less, $1, $3, @$); }
    | expr AT_MOST expr       { $$ = operation(AtMost, $1, $3, @$); }
    | expr '>' expr           { $$ = operation(Greater, $1, $3, @$); }
    | expr AT_LEAST expr      { $$ = operation(AtLeast, $1, $3, @$); }
    | expr '+' expr           { $$ = operation(Add, $1, $3, @$); }
    | expr '-' expr           { $$ = operation(Subtract, $1, $3, @$); }
    | expr '*' expr           { $$ = operation(Multiply, $1, $3, @$); }
    | expr '/' expr           { $$ = operation(Divide, $1, $3, @$); }
    | expr '%' expr           { $$ = operation(Remainder, $1, $3, @$); }
    | expr '^' expr           { $$ = operation(Power, $1, $3, @$); }
    | '-' expr %prec UNARY    { $$ = operation(Negate, $2, NULL, @$); }
    | '!' expr %prec UNARY    { $$ = operation(Not, $2, NULL, @$); }
    | NAME '(' ')'            { $$ = leaf(Call, @1, @$); $$->arguments = (List){0}; }
    | NAME '(' arguments ')'  { $$ = leaf(Call, @1, @$); $$->arguments = list_take($3); }
    | NAME                    { $$ = leaf(Variable, @1, @$); }
    | NUMBER                  { $$ = leaf(Number, @1, @$); }
    | '(' expr ')'            { $$ = $2; }
    ;

arguments: expr { $$ = list_push($1); } | arguments ',' expr { $$ = $1; list_push($3); } ;

%%
#include "calc.lex.c"

#define ENTRY bench_calc
#include "entry.h"
