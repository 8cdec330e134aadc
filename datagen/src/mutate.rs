//! Small mechanical changes to a C++ source, one for each mutant.

/// Each operator, and what a mutant has in its place. An operator counts only with spaces around it,
/// which leaves templates and pointers alone.
const OPERATORS: [(&str, &[&str]); 15] = [
    (" < ", &[" <= ", " > "]),
    (" <= ", &[" < ", " >= "]),
    (" > ", &[" >= ", " < "]),
    (" >= ", &[" > ", " <= "]),
    (" == ", &[" != ", " >= "]),
    (" != ", &[" == "]),
    (" + ", &[" - "]),
    (" - ", &[" + "]),
    (" * ", &[" + "]),
    (" / ", &[" * "]),
    (" && ", &[" || "]),
    (" || ", &[" && "]),
    ("continue;", &[";", "break;"]),
    ("break;", &[";"]),
    ("long long", &["int", "float"]),
];

/// The same for whole words.
type Words = [(&'static str, &'static [&'static str])];

/// The names that contestants give to things which come in pairs, and are mixed up.
pub const USUAL_WORDS: [(&str, &[&str]); 16] = [
    ("while", &["if"]),
    ("min", &["max"]),
    ("max", &["min"]),
    ("i", &["j"]),
    ("j", &["i"]),
    ("l", &["r"]),
    ("r", &["l"]),
    ("u", &["v"]),
    ("v", &["u"]),
    ("x", &["y"]),
    ("y", &["x"]),
    ("n", &["(n - 1)", "m"]),
    ("m", &["(m - 1)", "n"]),
    ("INF", &["0"]),
    ("true", &["false"]),
    ("false", &["true"]),
];

/// The one-letter names are those of route's statement.
pub const ROUTE_WORDS: [(&str, &[&str]); 16] = [
    ("while", &["if"]),
    ("min", &["max"]),
    ("max", &["min"]),
    ("int", &["short"]),
    ("A", &["0", "1"]),
    ("B", &["0", "C"]),
    ("C", &["0", "B"]),
    ("p", &["q"]),
    ("q", &["p"]),
    ("x", &["y"]),
    ("y", &["x"]),
    ("n", &["(n - 1)"]),
    ("m", &["(m - 1)"]),
    ("INF", &["0"]),
    ("true", &["false"]),
    ("false", &["true"]),
];

pub struct Mutant {
    pub line: usize,
    /// The line as it now reads.
    pub changed: String,
    pub source: String,
}

/// Puts spaces around the operators of a source without comments, so that they can be changed:
/// `if(a<b)x=-y*2;` becomes `if(a < b)x=-y * 2;`. The program stays the same.
pub fn spaced(source: &str) -> String {
    let lines = source.lines().map(|line| {
        let is_left_alone = line.trim_start().starts_with('#') || line.contains(['"', '\\']);
        if is_left_alone { line.to_owned() } else { spaced_line(&line.replace('\t', "    ")) }
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn spaced_line(line: &str) -> String {
    // These stay as they are. They come first, so that `<<` is not read as two `<`.
    const OTHER_SIGNS: [&str; 13] =
        ["<=>", "<<=", ">>=", "<<", ">>", "->", "++", "--", "+=", "-=", "*=", "/=", "::"];
    const BINARY: [&str; 12] = ["<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/"];
    let (mut done, mut rest) = (String::new(), line);
    while let Some(first) = rest.chars().next() {
        let other = OTHER_SIGNS.iter().find(|sign| rest.starts_with(**sign));
        let kept = other.map(|sign| sign.len()).or_else(|| unbroken_length(&done, rest));
        // Otherwise it is a sign such as the minus of `x = -y`.
        let follows_a_value =
            done.trim_end().ends_with(|sign| is_word_part(sign) || ")]'".contains(sign));
        match BINARY.iter().find(|operator| rest.starts_with(**operator)) {
            Some(operator) if kept.is_none() && follows_a_value => {
                done = format!("{} {operator} ", done.trim_end());
                rest = rest[operator.len()..].trim_start();
            }
            _ => {
                let (piece, after) = rest.split_at(kept.unwrap_or(first.len_utf8()));
                done += piece;
                rest = after;
            }
        }
    }
    done
}

/// The length of a piece that has an operator's sign but no operator: the `<int>` of a template, the
/// character `'+'`, or the minus of `1e-9`.
fn unbroken_length(before: &str, rest: &str) -> Option<usize> {
    let last_word = before.rsplit(|sign| !is_word_part(sign) && sign != '.').next()?;
    match rest.as_bytes() {
        [b'\'', sign, b'\'', ..] if sign.is_ascii() => Some(3),
        [b'+' | b'-', ..] => {
            let is_number =
                last_word.starts_with(|sign: char| sign.is_ascii_digit() || sign == '.');
            (is_number && last_word.ends_with(['e', 'E'])).then_some(1)
        }
        [b'<', ..] => {
            let is_in_a_type = |sign| is_word_part(sign) || " ,:*<>".contains(sign);
            let length = rest.find(|sign| !is_in_a_type(sign)).unwrap_or(rest.len());
            rest[..length].rfind('>').map(|last| last + 1)
        }
        _ => None,
    }
}

fn is_word_part(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

pub fn mutants(source: &str, words: &Words) -> Vec<Mutant> {
    let lines: Vec<&str> = source.lines().collect();
    let mut mutants = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        // Skip directives, comments and lines with strings. A broken `scanf` fails on any data, so it says
        // nothing about how strong the data is.
        if line.trim_start().starts_with(['#', '/']) || line.contains('"') {
            continue;
        }
        for changed in changes(line.split("//").next().unwrap_or(line), words) {
            let source =
                [&lines[..index], &[changed.as_str()], &lines[index + 1..]].concat().join("\n");
            mutants.push(Mutant { line: index + 1, changed: changed.trim().to_owned(), source });
        }
    }
    mutants
}

/// Every way to change one thing in a line of code.
fn changes(code: &str, words: &Words) -> Vec<String> {
    let mut changes: Vec<String> = without_the_statement(code).into_iter().collect();
    for (at, _) in code.char_indices() {
        let (before, rest) = code.split_at(at);
        let word = if before.ends_with(is_word_part) {
            ""
        } else {
            rest.split(|c| !is_word_part(c)).next().unwrap_or("")
        };
        let operators = OPERATORS.iter().filter(|(operator, _)| rest.starts_with(operator));
        for (old, news) in operators.chain(words.iter().filter(|(known, _)| *known == word)) {
            changes.extend(news.iter().map(|new| format!("{before}{new}{}", &rest[old.len()..])));
        }
        changes.extend(without_a_term(before, rest));
        changes.extend(
            other_numbers(word).iter().map(|new| format!("{before}{new}{}", &rest[word.len()..])),
        );
    }
    changes
}

/// Removes a line that is one whole statement, such as an initialisation. If the line was a
/// declaration, the mutant does not compile, and is not counted.
fn without_the_statement(code: &str) -> Option<String> {
    let is_whole = code.matches('{').count() == code.matches('}').count();
    (code.starts_with(' ') && code.trim_end().ends_with(';') && is_whole).then(|| ";".to_owned())
}

/// Removes one term of a sum. `before` and `rest` are the line, split at an operator: `x = a` and
/// ` + b;` give `x = a;`, and also `x = b;` because `a` is the sum's first term.
fn without_a_term(before: &str, rest: &str) -> Vec<String> {
    let Some(after) = rest.strip_prefix(" + ").or(rest.strip_prefix(" - ")) else {
        return Vec::new();
    };
    let length = term_length(after.chars(), "([", ")]");
    let mut changes = vec![format!("{before}{}", &after[after[..length].trim_end().len()..])];
    let kept = &before[..before.len() - term_length(before.chars().rev(), ")]", "([")];
    if rest.starts_with(" + ") && !kept.ends_with(['+', '-']) && !before.contains("return") {
        changes.push(format!("{kept} {after}"));
    }
    changes
}

/// How many bytes make up a product, read forwards or backwards.
fn term_length(code: impl Iterator<Item = char>, opening: &str, closing: &str) -> usize {
    let mut depth = 0;
    let is_inside = |c: &char| {
        depth += i32::from(opening.contains(*c)) - i32::from(closing.contains(*c));
        depth > 0 || depth == 0 && !"+-,;{}<>=!?:&|".contains(*c)
    };
    code.take_while(is_inside).map(char::len_utf8).sum()
}

/// Off by one for a small number; for a bound or an infinity, too small in the usual ways.
fn other_numbers(word: &str) -> Vec<i64> {
    match word.trim_end_matches('L').parse::<i64>() {
        Ok(number @ ..100) => vec![number + 1, number - 1],
        Ok(number @ ..1_000_000_000) => vec![number - 1, number / 2, number / 10],
        Ok(_) => vec![1_000_000_000, i32::MAX.into()],
        Err(_) => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_binary_operators_get_spaces() {
        for (line, expected) in [
            ("if(a<b)x=-y*2;", "if(a < b)x=-y * 2;"),
            ("\tfor(i=0;i<=n&&p->q>1e-9;i++)", "    for(i=0;i <= n && p->q > 1e-9;i++)"),
            ("map<int,pair<ll,ll>> m;s+=c=='-';", "map<int,pair<ll,ll>> m;s+=c == '-';"),
            ("cout<<a[i]-1<<endl;", "cout<<a[i] - 1<<endl;"),
            ("#include<set>", "#include<set>"),
        ] {
            assert_eq!(super::spaced(line), expected);
        }
    }

    #[test]
    fn a_term_or_a_whole_statement_is_dropped() {
        let mutants = super::mutants(" g = f(u * v[i - k] + w * (z), e);", &super::ROUTE_WORDS);
        let changed: Vec<&str> = mutants.iter().map(|mutant| mutant.changed.as_str()).collect();
        for line in
            [";", "g = f(u * v[i] + w * (z), e);", "g = f(u * v[i - k], e);", "g = f( w * (z), e);"]
        {
            assert!(changed.contains(&line), "{line} is not in {changed:?}");
        }
    }

    #[test]
    fn each_mutant_changes_one_thing_in_code() {
        let source = "#include <vector>\n// a < b\nvector<T> v; while (t <= 1000) f(A); // B\n";
        let changed: Vec<String> = super::mutants(source, &super::ROUTE_WORDS)
            .into_iter()
            .map(|mutant| mutant.changed)
            .collect();
        let expected = [
            "if (t <= 1000) f(A);",
            "while (t < 1000) f(A);",
            "while (t >= 1000) f(A);",
            "while (t <= 999) f(A);",
            "while (t <= 500) f(A);",
            "while (t <= 100) f(A);",
            "while (t <= 1000) f(0);",
            "while (t <= 1000) f(1);",
        ];
        assert_eq!(changed, expected.map(|line| format!("vector<T> v; {line}")));
    }
}
