"""Fills fuzz/corpus/ from the grammars and programs of this project."""

import hashlib
import pathlib
import subprocess
import tomllib

ROOT: pathlib.Path = pathlib.Path(__file__).resolve().parent.parent
TARGETS: dict[str, str] = {".llpt": "llpt", ".ssl": "ssl", ".y": "import"}


def add(target: str, data: bytes) -> None:
    folder: pathlib.Path = ROOT / "fuzz" / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / hashlib.sha1(data).hexdigest()).write_bytes(data)


for name in subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines():
    path: pathlib.Path = ROOT / name
    if path.suffix in TARGETS:
        add(TARGETS[path.suffix], path.read_bytes())
    elif name.startswith("tests/cases/"):
        for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]:
            for each in case.get("inputs", [{"text": ""}])[:2]:
                add("llpt", f"{case['grammar']}\0{each['text']}".encode())

add("import", b"<sum> ::= <sum> + <term>\n<sum> ::= <term>\n<term> ::= x\n")
add("import", b"%token <n> N 1 \"n\"\n%left '+'\n%expect 0\n%%\ne: e '+' e %prec N { $$ = 1; } | N | error ;\n")
add("ssl", b"input: a 'x' b; output: c; error: d; type T: p q; mechanism M: Get >> T Set(T);\n"
           b"rules R: { [ | 'x': .c @U | b: #d > | *: ? ] } [ Get | p: Set(q) | *: >> ]; U: [ @S | p: ]; S >> T: >> p; end\0\0\1")
add("ssl", b"input: a b; output: c; rules R: { [* | a: a .c | b: @R | *: > ] }; end\0\0\1\0")
for text in ['*/', '/*', '"', '"#', "\\", "\n", "\r", "{}", "`", "\u202e", "\u2028", "'", "\0"]:
    add("quoting", text.encode())
