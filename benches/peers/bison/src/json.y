%define api.prefix {json_}
%define api.location.type {Span}
%define api.value.type union
%locations

%code requires {
#include "tree.h"

typedef enum { Object, Array, String, Number, True, False, Null } Kind;
typedef struct { Kind kind; Span span; union { List list; Token token; }; } Value;
typedef struct { Token key; Value *value; Span span; } Member;
}

%code {
#define YY_DECL static int yylex(void)
YY_DECL;
static void yyerror(const char *message);
static Value *root;

static inline Value *value(Kind kind, Span span) {
    Value *node = arena_take(sizeof *node);
    node->kind = kind;
    node->span = span;
    return node;
}
}

%token STRING NUMBER TRUE FALSE NULL_
%type <Value *> value
%type <Member *> member
%type <size_t> members items

%%
text: value { root = $1; } ;

value
    : '{' '}'          { $$ = value(Object, @$); $$->list = (List){0}; }
    | '{' members '}'  { $$ = value(Object, @$); $$->list = list_take($2); }
    | '[' ']'          { $$ = value(Array, @$); $$->list = (List){0}; }
    | '[' items ']'    { $$ = value(Array, @$); $$->list = list_take($2); }
    | STRING           { $$ = value(String, @$); $$->token = token_at(@1); }
    | NUMBER           { $$ = value(Number, @$); $$->token = token_at(@1); }
    | TRUE             { $$ = value(True, @$); }
    | FALSE            { $$ = value(False, @$); }
    | NULL_            { $$ = value(Null, @$); }
    ;

members: member { $$ = list_push($1); } | members ',' member { $$ = $1; list_push($3); } ;

items: value { $$ = list_push($1); } | items ',' value { $$ = $1; list_push($3); } ;

member: STRING ':' value { $$ = arena_take(sizeof *$$); *$$ = (Member){token_at(@1), $3, @$}; } ;

%%
#include "json.lex.c"

static void count(void *census, const Value *node) {
    static const char *const names[] = {"Object", "Array", "String", "Number", "True", "False", "Null"};
    census_node(census, names[node->kind], node->span.start, node->span.end);
    if (node->kind == String || node->kind == Number)
        census_token(census, node->token.text, node->token.length);
    for (size_t i = 0; node->kind == Array && i < node->list.length; i++)
        count(census, node->list.items[i]);
    for (size_t i = 0; node->kind == Object && i < node->list.length; i++) {
        const Member *member = node->list.items[i];
        census_node(census, "Member", member->span.start, member->span.end);
        census_token(census, member->key.text, member->key.length);
        count(census, member->value);
    }
}

static void count_root(void *census) { count(census, root); }

#define ENTRY bench_json
#include "entry.h"
