//! Small mechanical changes to a C++ source, one for each mutant.

/// Operators count only with spaces around them, which leaves templates and pointers alone.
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

const WORDS: [(&str, &[&str]); 13] = [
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
        // A broken `scanf` fails everywhere, and would only flatter both rates.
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

fn changes(code: &str) -> Vec<String> {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
    let mut changes = Vec::new();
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
        changes.extend(
            other_numbers(word).iter().map(|new| format!("{before}{new}{}", &rest[word.len()..])),
        );
    }
    changes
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
