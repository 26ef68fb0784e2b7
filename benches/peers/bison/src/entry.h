/* The function that Rust calls. It follows the scanner, `root` and `count_root`. */
int ENTRY(char *padded, size_t size, void *census) {
    input = padded;
    arena_grow(0);
    scratch.length = 0;
    scratch.capacity = 64;
    scratch.items = checked(malloc(scratch.capacity * sizeof(void *)));

    checked(yy_scan_buffer(padded, size));
    int status = yyparse();
    /* After an error, flex's NUL still stands behind the last token. */
    if (status != 0 && yy_c_buf_p < padded + size - 2) *yy_c_buf_p = yy_hold_char;
    yylex_destroy();
    if (status == 0 && census) count_root(census);

    free(scratch.items);
    while (arena.last_chunk) {
        void **chunk = arena.last_chunk;
        arena.last_chunk = *chunk;
        free(chunk);
    }
    arena.chunk_size = 0;
    return status;
}

static void yyerror(const char *message) { (void)message; }
