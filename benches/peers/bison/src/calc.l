/* The rule for an unfinished number keeps the scanner from ever backing up. */
%option prefix="calc_" batch never-interactive nodefault noyywrap noinput nounput

%%
[ \t\r\n]+                      ;
"//".*                          ;
else                            EMIT(ELSE);
for                             EMIT(FOR);
func                            EMIT(FUNC);
if                              EMIT(IF);
print                           EMIT(PRINT);
return                          EMIT(RETURN);
to                              EMIT(TO);
while                           EMIT(WHILE);
[A-Za-z_][A-Za-z0-9_]*          EMIT(NAME);
[0-9]+(\.[0-9]+)?               EMIT(NUMBER);
"||"                            EMIT(OR);
"&&"                            EMIT(AND);
"=="                            EMIT(EQUAL);
"!="                            EMIT(UNEQUAL);
"<="                            EMIT(AT_MOST);
">="                            EMIT(AT_LEAST);
[-+*/%^!<>=(){},;]              EMIT(yytext[0]);
[0-9]+\.|.                      return CALC_UNDEF;
