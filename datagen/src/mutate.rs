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

/// The same for whole words. The one-letter names are those of route's statement.
const WORDS: [(&str, &[&str]); 16] = [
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

pub fn mutants(source: &str) -> Vec<Mutant> {
    let lines: Vec<&str> = source.lines().collect();
    let mut mutants = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        // Skip directives, comments and lines with strings. A broken `scanf` fails on any data, so it says
        // nothing about how strong the data is.
        if line.trim_start().starts_with(['#', '/']) || line.contains('"') {
            continue;
        }
        for changed in changes(line.split("//").next().unwrap_or(line)) {
            let source =
                [&lines[..index], &[changed.as_str()], &lines[index + 1..]].concat().join("\n");
            mutants.push(Mutant { line: index + 1, changed: changed.trim().to_owned(), source });
        }
    }
    mutants
}

/// Every way to change one thing in a line of code.
fn changes(code: &str) -> Vec<String> {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
    let mut changes: Vec<String> = without_the_statement(code).into_iter().collect();
    for (at, _) in code.char_indices() {
        let (before, rest) = code.split_at(at);
        let word = if before.ends_with(is_word_part) {
            ""
        } else {
            rest.split(|c| !is_word_part(c)).next().unwrap_or("")
        };
        let operators = OPERATORS.iter().filter(|(operator, _)| rest.starts_with(operator));
        for (old, news) in operators.chain(WORDS.iter().filter(|(known, _)| *known == word)) {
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
    fn a_term_or_a_whole_statement_is_dropped() {
        let mutants = super::mutants(" g = f(u * v[i - k] + w * (z), e);");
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
        let changed: Vec<String> =
            super::mutants(source).into_iter().map(|mutant| mutant.changed).collect();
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
