%grmtools { yacckind: Grmtools, recoverer: RecoveryKind::None }
%start Value
%parse-param b: &Actions<'input>
%%
Value -> &'input Value<'input>
    : '{' '}' { b.node(Value::Object(&[], at($span))) }
    | '{' Members '}' { b.node(Value::Object(b.lists().members.take($2, b.arena), at($span))) }
    | '[' ']' { b.node(Value::Array(&[], at($span))) }
    | '[' Items ']' { b.node(Value::Array(b.lists().items.take($2, b.arena), at($span))) }
    | 'STRING' { b.node(Value::String(b.text($1), at($span))) }
    | 'NUMBER' { b.node(Value::Number(b.text($1), at($span))) }
    | 'true' { b.node(Value::True(at($span))) }
    | 'false' { b.node(Value::False(at($span))) }
    | 'null' { b.node(Value::Null(at($span))) }
    ;

Members -> usize
    : Member { b.lists().members.push($1) }
    | Members ',' Member { b.lists().members.push($3); $1 }
    ;

Items -> usize
    : Value { b.lists().items.push($1) }
    | Items ',' Value { b.lists().items.push($3); $1 }
    ;

Member -> &'input Member<'input>
    : 'STRING' ':' Value { b.node(Member { key: b.text($1), value: $3, span: at($span) }) }
    ;
%%
use bench_common::json::{Member, Value};

use crate::{Actions, at};
