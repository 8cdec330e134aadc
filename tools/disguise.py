"""Disguises a C++ source as a pupil who copied it might. The result need not compile."""

import random
import re
from itertools import pairwise

TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|^[ \t]*\#[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
    r"""|[\w.]*\d\.\w*|\w+|<<=|>>=|\+\+|--|->|::|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|\S""",
    re.DOTALL | re.MULTILINE,
)
TYPES = {"int", "long", "ll", "LL", "ull", "bool", "char", "double", "void", "string", "struct"}
NEW_NAMES = ["val", "idx", "num", "arr", "cur", "tot", "res", "pos", "tmp", "now", "w", "z"]
DEAD_STATEMENTS = ["int {0} = {1} ;", "int {0} = 0 ; {0} += {1} ;", "if ( 0 ) {{ puts ( \"{0}\" ) ; }}"]
DEAD_FUNCTIONS = [
    "int {0} ( int a , int b ) {{ int s = {1} ; while ( a < b ) {{ s = s * 3 + a ; a += 2 ; }} return s ; }}",
    "bool {0} ( int x ) {{ for ( int d = 2 ; d * d <= x ; d ++ ) if ( x % d == 0 ) return 0 ; return x > {1} ; }}",
]


def disguised(source: str, rng: random.Random) -> str:
    """Always drops the comments and lays the code out anew, and takes each further step by chance."""
    tokens = [token for token in TOKEN.findall(source) if not token.startswith(("//", "/*"))]
    for step, chance in [
        (renamed, 0.85),
        (with_while_loops, 0.5),
        (with_dead_code, 0.5),
        (with_functions_reordered, 0.5),
        (with_macros, 0.5),
    ]:
        if rng.random() < chance:
            tokens = step(tokens, rng)
    return laid_out(tokens)


def is_directive(token: str) -> bool:
    return token.lstrip().startswith("#")


def closing(tokens: list[str], start: int) -> int:
    """The index of the bracket that closes the one at `start`."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += (tokens[index] in ("(", "{", "[")) - (tokens[index] in (")", "}", "]"))
        if depth == 0:
            return index
    return len(tokens) - 1


def renamed(tokens: list[str], rng: random.Random) -> list[str]:
    names: dict[str, str] = {}
    is_declaring = False
    for before, token in pairwise(tokens):
        is_declaring = before in TYPES or is_declaring and before not in (";", ")", "{")
        is_a_name = token.isidentifier() and token not in TYPES and token not in ("main", "operator")
        if is_a_name and is_declaring and (before in TYPES or before == ","):
            names.setdefault(token, f"{rng.choice(NEW_NAMES)}{len(names)}")

    def in_directive(line: str) -> str:
        return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), line) if "define" in line else line

    return [in_directive(token) if is_directive(token) else names.get(token, token) for token in tokens]


def with_while_loops(tokens: list[str], rng: random.Random) -> list[str]:
    """`for (a; b; c) { d }` becomes `a; while (b) { d c; }`."""
    tokens = list(tokens)
    for start in reversed(range(len(tokens) - 1)):
        if tokens[start] != "for" or rng.random() < 0.3:
            continue
        end = closing(tokens, start + 1)
        marks = [at for at in range(start, end) if tokens[at] == ";"]
        if len(marks) != 2 or tokens[end + 1 : end + 2] != ["{"]:
            continue
        first, condition = tokens[start + 2 : marks[0] + 1], tokens[marks[0] + 1 : marks[1]]
        step, last = tokens[marks[1] + 1 : end], closing(tokens, end + 1)
        body = tokens[end + 1 : last]
        tokens[start:last] = [*first, "while", "(", *condition, ")", *body, *step, ";"]
    return tokens


def with_dead_code(tokens: list[str], rng: random.Random) -> list[str]:
    def dead(patterns: list[str]) -> list[str]:
        return rng.choice(patterns).format(f"aux{rng.randrange(999)}", rng.randrange(99)).split()

    result = dead(DEAD_FUNCTIONS) + dead(DEAD_FUNCTIONS)
    for before, token in zip(["", *tokens], tokens):
        result.append(token)
        if (before, token) == (")", "{") and rng.random() < 0.4:
            result += dead(DEAD_STATEMENTS)
    return result


def with_functions_reordered(tokens: list[str], rng: random.Random) -> list[str]:
    others: list[str] = []
    functions: list[list[str]] = []
    start = index = 0
    while index < len(tokens):
        is_a_function = tokens[index] == "{" and tokens[index - 1] == ")"
        if tokens[index] == "{":
            index = closing(tokens, index)
        if is_a_function:
            functions.append(tokens[start : index + 1])
            start = index + 1
        elif tokens[index] == ";" or is_directive(tokens[index]):
            others += tokens[start : index + 1]
            start = index + 1
        index += 1
    rng.shuffle(functions)
    return others + [token for function in functions for token in function] + tokens[start:]


def with_macros(tokens: list[str], _rng: random.Random) -> list[str]:
    macros = {"for": "LOOP", "return": "GIVE", "printf": "OUT"}
    lines = ["#define int long long", *(f"#define {new} {old}" for old, new in macros.items())]
    return lines + [macros.get(token, token) for token in tokens]


def laid_out(tokens: list[str]) -> str:
    text, depth = "", 0
    for token in tokens:
        depth += (token == "(") - (token == ")")
        if is_directive(token):
            text += f"\n{token.strip()}\n"
        else:
            text += token + ("\n" if token in (";", "{", "}") and depth == 0 else " ")
    return text
