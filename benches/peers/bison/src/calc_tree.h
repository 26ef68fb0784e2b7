/* The tree of calc.llpt, as tagged unions of the same sizes as the Rust enums. */
#define KINDS(X)                                                                          \
    X(Or) X(And) X(Equal) X(Unequal) X(Less) X(AtMost) X(Greater) X(AtLeast) X(Add)       \
    X(Subtract) X(Multiply) X(Divide) X(Remainder) X(Power) X(Negate) X(Not)              \
    X(Call) X(Variable) X(Number)                                                         \
    X(Assign) X(Evaluate) X(Print) X(Return) X(If) X(While) X(For) X(Func)
#define AS_CONSTANT(kind) kind,
#define AS_STRING(kind) #kind,

typedef enum { KINDS(AS_CONSTANT) } Kind;
static const char *const kind_names[] = {KINDS(AS_STRING)};

typedef struct Expr {
    Kind kind;
    Span span;
    union {
        struct { struct Expr *left, *right; };
        struct { Token token; List arguments; };
    };
} Expr;

typedef struct { List statements; Span span; } Block;

typedef struct {
    Kind kind;
    Span span;
    Token name;
    Block *body;
    union {
        struct { Expr *value; union { Expr *last; Block *otherwise; }; };
        /* Two items for each: the start and the end of its text. */
        List parameters;
    };
} Statement;

static Block *root;

static inline Expr *operation(Kind kind, Expr *left, Expr *right, Span span) {
    Expr *node = arena_take(sizeof *node);
    node->kind = kind;
    node->span = span;
    node->left = left;
    node->right = right;
    return node;
}

static inline Expr *leaf(Kind kind, Span token, Span span) {
    Expr *node = arena_take(sizeof *node);
    node->kind = kind;
    node->span = span;
    node->token = token_at(token);
    return node;
}

static inline Block *block(List statements, Span span) {
    Block *node = arena_take(sizeof *node);
    *node = (Block){statements, span};
    return node;
}

static inline Statement *statement(Kind kind, Expr *value, Block *body, Span span) {
    Statement *node = arena_take(sizeof *node);
    node->kind = kind;
    node->span = span;
    node->value = value;
    node->body = body;
    return node;
}

static inline size_t push_token(Span span) {
    size_t mark = list_push((char *)input + span.start);
    list_push((char *)input + span.end);
    return mark;
}

static inline Statement *function(Span name, size_t parameters, Block *body, Span span) {
    Statement *node = statement(Func, NULL, body, span);
    node->name = token_at(name);
    node->parameters = list_take(parameters);
    return node;
}

static void count_expr(void *census, const Expr *node) {
    census_node(census, kind_names[node->kind], node->span.start, node->span.end);
    if (node->kind < Call) {
        count_expr(census, node->left);
        if (node->right) count_expr(census, node->right);
        return;
    }
    census_token(census, node->token.text, node->token.length);
    for (size_t i = 0; node->kind == Call && i < node->arguments.length; i++)
        count_expr(census, node->arguments.items[i]);
}

static void count_block(void *census, const char *name, const Block *block) {
    census_node(census, name, block->span.start, block->span.end);
    for (size_t i = 0; i < block->statements.length; i++) {
        const Statement *node = block->statements.items[i];
        Kind kind = node->kind;
        census_node(census, kind_names[kind], node->span.start, node->span.end);
        if (kind == Assign || kind == For || kind == Func)
            census_token(census, node->name.text, node->name.length);
        for (size_t j = 0; kind == Func && j < node->parameters.length; j += 2) {
            const char *start = node->parameters.items[j], *end = node->parameters.items[j + 1];
            census_token(census, start, (size_t)(end - start));
        }
        if (kind != Func) count_expr(census, node->value);
        if (kind == For) count_expr(census, node->last);
        if (node->body) count_block(census, "Block", node->body);
        if (kind == If && node->otherwise) count_block(census, "Block", node->otherwise);
    }
}

static void count_root(void *census) { count_block(census, "Program", root); }
