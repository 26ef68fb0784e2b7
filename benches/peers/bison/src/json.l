/* The rules that give JSON_UNDEF match every unfinished token, so the scanner never backs up. */
%option prefix="json_" batch never-interactive nodefault noyywrap noinput nounput

HEX      [0-9a-fA-F]
OPEN     \"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u{HEX}{4})*
INTEGER  -?(0|[1-9][0-9]*)
DECIMAL  {INTEGER}(\.[0-9]+)?

%%
[ \t\r\n]+                      ;
[][{}:,]                        EMIT(yytext[0]);
{OPEN}\"                        EMIT(STRING);
{DECIMAL}([eE][+-]?[0-9]+)?     EMIT(NUMBER);
true                            EMIT(TRUE);
false                           EMIT(FALSE);
null                            EMIT(NULL_);
{OPEN}(\\(u{HEX}{0,3})?)?       |
{INTEGER}\.                     |
{DECIMAL}[eE][+-]?              |
tru?|fa|fals?|nul?|.            return JSON_UNDEF;
