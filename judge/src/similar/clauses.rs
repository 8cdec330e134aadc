//! Cutting a program into [`Clause`]s: its assignments, calls and conditions, each in one standard form.
//!
//! Braces, the kind of loop and the place of a declaration leave no trace. So these give the same three
//! clauses, `i = 1`, `i <= n` and `s += a[i]`:
//!
//! ```text
//! for (int i = 1; i <= n; ++i) s += a[i];
//! int i; i = 1; while (n >= i) { s = s + a[i]; i += 1; }
//! for i := 1 to n do s := s + a[i];
//! ```

use std::collections::HashSet;

use super::vocabulary::is_input_or_output;
use super::words::{TYPE, Word, closing, depth_change, split_outside};
use crate::compile::lexer::Syntax;

const COMPOUND: [(&str, &str); 6] =
    [("+", "+="), ("-", "-="), ("*", "*="), ("%", "%="), ("/", "/="), ("^", "^=")];

pub type Clause<'a> = Vec<Word<'a>>;

pub fn clauses<'a>(words: &[Word<'a>], syntax: Syntax) -> Vec<Clause<'a>> {
    let pieces = match syntax {
        Syntax::C => pieces_in_braces(words),
        Syntax::Pascal => pieces_in_pascal(words),
        Syntax::Script => pieces_by_line(words),
    };
    let mut clauses = Vec::new();
    for piece in &pieces {
        // `int a = 1, b = 2` and `a++, b++` are two clauses each. In Python a comma makes a tuple.
        let parts =
            if syntax == Syntax::Script { vec![&piece[..]] } else { split_outside(piece, ",") };
        clauses.extend(parts.into_iter().filter_map(standard_form));
    }
    clauses
}

fn pieces_in_braces<'a>(words: &[Word<'a>]) -> Vec<Clause<'a>> {
    let (mut pieces, mut index) = (vec![Vec::new()], 0);
    while let Some(word) = words.get(index) {
        let opens = words.get(index + 1).is_some_and(|next| next.text == "(");
        match word.text {
            "if" | "while" | "for" | "switch" if opens => {
                let end = closing(words, index + 1);
                pieces.extend(
                    split_outside(&words[index + 2..end], ";").into_iter().map(<[_]>::to_vec),
                );
                pieces.push(Vec::new());
                index = end;
            }
            // A table of constants is one clause.
            "{" if index > 0 && words[index - 1].text == "=" => {
                let end = closing(words, index).min(words.len() - 1);
                extend_last(&mut pieces, &words[index..=end]);
                index = end;
            }
            ";" | "{" | "}" | "else" | "do" => pieces.push(Vec::new()),
            _ => extend_last(&mut pieces, &[*word]),
        }
        index += 1;
    }
    pieces
}

fn extend_last<'a>(pieces: &mut [Clause<'a>], words: &[Word<'a>]) {
    if let Some(last) = pieces.last_mut() {
        last.extend_from_slice(words);
    }
}

fn pieces_in_pascal<'a>(words: &[Word<'a>]) -> Vec<Clause<'a>> {
    const BREAKS: [&str; 12] =
        [";", "begin", "end", "if", "then", "else", "while", "do", "for", "repeat", "until", "var"];
    let mut pieces = Vec::new();
    for piece in words.split(|word| BREAKS.contains(&word.text)) {
        let piece: Clause<'a> =
            piece.iter().map(|word| Word { text: as_in_c(word.text), ..*word }).collect();
        match piece.iter().position(|word| ["to", "downto"].contains(&word.text)) {
            Some(at) => {
                let relation = if piece[at].text == "to" { "<=" } else { ">=" };
                pieces.extend([piece[..at].to_vec(), joined(piece[0], relation, &piece[at + 1..])]);
            }
            None => pieces.push(piece),
        }
    }
    pieces
}

fn as_in_c(pascal: &str) -> &str {
    match pascal {
        ":=" => "=",
        "=" => "==",
        "<>" => "!=",
        "mod" => "%",
        "div" => "/",
        other => other,
    }
}

fn pieces_by_line<'a>(words: &[Word<'a>]) -> Vec<Clause<'a>> {
    let (mut pieces, mut depth) = (vec![Vec::new()], 0);
    for (index, word) in words.iter().enumerate() {
        if depth <= 0 && index > 0 && words[index - 1].line != word.line {
            pieces.push(Vec::new());
        }
        depth += depth_change(word.text);
        match word.text {
            ":" | ";" | "if" | "elif" | "else" | "while" if depth <= 0 => pieces.push(Vec::new()),
            _ => extend_last(&mut pieces, &[*word]),
        }
    }
    pieces.into_iter().flat_map(without_a_range).collect()
}

/// `for i in range(a, b)` becomes `i = a` and `i < b`.
fn without_a_range(piece: Clause<'_>) -> Vec<Clause<'_>> {
    let [start, counter, within, range, _, arguments @ .., _] = &piece[..] else {
        return vec![piece];
    };
    if [start.text, within.text, range.text] != ["for", "in", "range"] {
        return vec![piece];
    }
    let zero = [counter.replaced_by("0")];
    let (first, end) = match split_outside(arguments, ",")[..] {
        [first, end, ..] => (first, end),
        _ => (&zero[..], arguments),
    };
    vec![joined(*counter, "=", first), joined(*counter, "<", end)]
}

fn joined<'a>(left: Word<'a>, operator: &'static str, right: &[Word<'a>]) -> Clause<'a> {
    [&[left, left.replaced_by(operator)], right].concat()
}

/// `None` for a piece that says nothing: a bare declaration, or a step such as `i++`, whose place depends
/// on the kind of loop.
fn standard_form<'a>(piece: &[Word<'a>]) -> Option<Clause<'a>> {
    let mut clause: Clause<'a> = piece.iter().filter(|word| word.text != TYPE).copied().collect();
    if let [first, rest @ ..] = &clause[..]
        && ["++", "--"].contains(&first.text)
    {
        clause = [rest, &[*first]].concat();
    }
    if let Some(last) = clause.pop_if(|last| ["++", "--"].contains(&last.text)) {
        let operator = if last.text == "++" { "+=" } else { "-=" };
        clause.extend([last.replaced_by(operator), last.replaced_by("1")]);
    }
    let clause = with_less_than(with_a_compound_assignment(clause));
    let is_a_step = matches!(&clause[..], [_, operator, one] if ["+=", "-="].contains(&operator.text) && one.text == "1")
        || matches!(&clause[..], [call, _, _, _] if ["inc", "dec"].contains(&call.text));
    let is_a_jump = clause.first().is_some_and(|word| ["break", "continue"].contains(&word.text));
    (is_a_jump || clause.len() > 1 && !is_a_step).then_some(clause)
}

/// `s = s + x` becomes `s += x`.
fn with_a_compound_assignment(clause: Clause<'_>) -> Clause<'_> {
    let Some(at) = clause.iter().position(|word| word.text == "=") else { return clause };
    let (target, value) = (&clause[..at], &clause[at + 1..]);
    let repeats_the_target = target.iter().zip(value).all(|(one, other)| one.text == other.text);
    let sign = value.get(at).map_or("", |word| word.text);
    match COMPOUND.iter().find(|(plain, _)| *plain == sign) {
        Some((_, compound)) if repeats_the_target => {
            [target, &[clause[at].replaced_by(compound)], &value[at + 1..]].concat()
        }
        _ => clause,
    }
}

/// `a > b` becomes `b < a`, if that is the whole clause.
fn with_less_than(clause: Clause<'_>) -> Clause<'_> {
    if clause
        .iter()
        .any(|word| ["&&", "||", "=", "<", "?", "return", "and", "or"].contains(&word.text))
    {
        return clause;
    }
    for (greater, less) in [(">", "<"), (">=", "<=")] {
        if let [left, right] = split_outside(&clause, greater)[..] {
            return [right, &[clause[0].replaced_by(less)], left].concat();
        }
    }
    clause
}

fn is_assignment(text: &str) -> bool {
    text == "=" || COMPOUND.iter().any(|(_, compound)| *compound == text)
}

/// The variable that a clause only writes or declares: `t` in `t += a[i]` and in `t[100]`.
fn written_name<'a>(clause: &Clause<'a>) -> Option<&'a str> {
    let is_an_array = clause.get(1)?.text == "["
        && clause.last()?.text == "]"
        && closing(clause, 1) + 1 >= clause.len();
    let writes = is_an_array || clause.iter().any(|word| is_assignment(word.text));
    (writes && clause[0].is_own).then_some(clause[0].text)
}

/// Drops the clauses that write to a variable which nothing reads.
pub fn without_unread_variables(mut clauses: Vec<Clause<'_>>) -> Vec<Clause<'_>> {
    let mut read = HashSet::new();
    for clause in &clauses {
        let written = written_name(clause);
        read.extend(clause.iter().map(|word| word.text).filter(|text| Some(*text) != written));
    }
    clauses.retain(|clause| written_name(clause).is_none_or(|name| read.contains(name)));
    clauses
}

/// Whether a clause works something out from variables. Reading, printing a constant and testing for
/// the sample do not.
pub fn computes(clause: &Clause<'_>) -> bool {
    const ARITHMETIC: [&str; 14] =
        ["+", "-", "*", "/", "%", "^", "min", "max", "+=", "-=", "*=", "/=", "%=", "^="];
    let has = |wanted: fn(&str) -> bool| clause.iter().any(|word| wanted(word.text));
    let names = clause.iter().filter(|word| word.is_own).count();
    let moves_a_value =
        has(|text| ["=", "return", "["].contains(&text)) && !has(is_input_or_output);
    let is_a_declaration = written_name(clause).is_some() && !has(is_assignment);
    !is_a_declaration
        && (names >= 1 && has(|text| ARITHMETIC.contains(&text)) || names >= 2 && moves_a_value)
}
