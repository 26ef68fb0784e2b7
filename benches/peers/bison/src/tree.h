/* What both parsers use: spans, tokens, an arena that grows as bumpalo's does, and lists. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct { uint32_t start, end; } Span;
typedef struct { const char *text; size_t length; } Token;
typedef struct { void **items; size_t length; } List;

void census_node(void *census, const char *kind, uint32_t start, uint32_t end);
void census_token(void *census, const char *text, size_t length);

static const char *input;

#define YYLLOC_DEFAULT(result, parts, count)                              \
    do {                                                                  \
        (result).start = YYRHSLOC(parts, (count) ? 1 : 0).start;          \
        (result).end = YYRHSLOC(parts, count).end;                        \
    } while (0)

/* Only tokens are given a place: whitespace costs the scanner nothing more. */
#define EMIT(kind)                                                        \
    do {                                                                  \
        yylloc.start = (uint32_t)(yytext - input);                        \
        yylloc.end = yylloc.start + (uint32_t)yyleng;                     \
        return (kind);                                                    \
    } while (0)

static inline Token token_at(Span span) {
    return (Token){input + span.start, span.end - span.start};
}

static void *checked(void *memory) {
    if (!memory) abort();
    return memory;
}

static struct { char *next, *end; void *last_chunk; size_t chunk_size; } arena;

static void arena_grow(size_t size) {
    do arena.chunk_size = arena.chunk_size ? 2 * arena.chunk_size : 512;
    while (arena.chunk_size < size + sizeof(void *));
    void **chunk = checked(malloc(arena.chunk_size));
    *chunk = arena.last_chunk;
    arena.last_chunk = chunk;
    arena.next = (char *)(chunk + 1);
    arena.end = (char *)chunk + arena.chunk_size;
}

/* Every size is a multiple of a pointer's. */
static inline void *arena_take(size_t size) {
    if (__builtin_expect((size_t)(arena.end - arena.next) < size, 0)) arena_grow(size);
    void *place = arena.next;
    arena.next += size;
    return place;
}

/* The elements of all unfinished lists. A list's value on Bison's stack is where it starts here. */
static struct { void **items; size_t length, capacity; } scratch;

static inline size_t list_push(void *item) {
    if (__builtin_expect(scratch.length == scratch.capacity, 0)) {
        scratch.capacity *= 2;
        scratch.items = checked(realloc(scratch.items, scratch.capacity * sizeof(void *)));
    }
    scratch.items[scratch.length] = item;
    return scratch.length++;
}

static inline List list_take(size_t mark) {
    size_t length = scratch.length - mark;
    void **items = arena_take(length * sizeof(void *));
    /* Most lists are short, and these need no call of memcpy. */
    if (length == 1) items[0] = scratch.items[mark];
    else if (length == 2) memcpy(items, scratch.items + mark, 2 * sizeof(void *));
    else memcpy(items, scratch.items + mark, length * sizeof(void *));
    scratch.length = mark;
    return (List){items, length};
}
