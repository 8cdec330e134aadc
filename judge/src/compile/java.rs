//! Java ties a file's name to its public class, so both names are read from the source.

use super::lexer::{Token, tokens};

/// The file stem that `javac` demands, and the qualified name of the class that has `main`.
///
/// For `package a; public class In {} class Go { static void main(String[] s) {} }` these are `In`
/// and `a.Go`. Either is `Main` if the source does not say.
pub fn names(source: &str) -> (String, String) {
    let words = words(source);
    let mut package = None;
    let mut public_class = None;
    let mut current_class = None;
    let mut main_class = None;
    let mut best_merit = None;
    let mut has_seen_public = false;
    let mut depth = 0;
    for (index, pair) in words.windows(2).enumerate() {
        match (pair[0], pair[1], depth) {
            ("{", _, _) => depth += 1,
            ("}", _, _) => depth -= 1,
            ("package", name, 0) => package = Some(name),
            ("public", _, 0) => has_seen_public = true,
            ("class" | "enum" | "interface" | "record", name, 0) => {
                current_class = Some(name);
                if has_seen_public && public_class.is_none() {
                    public_class = current_class;
                }
            }
            ("void", "main", 1) => {
                // Of several, prefer a true entry point, and then the one in the public class.
                let merit = Some((is_entry_point(&words, index), current_class == public_class));
                if merit > best_merit {
                    best_merit = merit;
                    main_class = current_class;
                }
            }
            _ => {}
        }
    }
    let class = name_or_main(main_class.or(public_class));
    let qualified = match package {
        Some(package) => format!("{package}.{class}"),
        None => class.to_owned(),
    };
    (name_or_main(public_class).to_owned(), qualified)
}

/// A source that does not compile may have anything where a class's name should be.
fn name_or_main(name: Option<&str>) -> &str {
    match name {
        Some(name) if name.len() < 100 && !name.starts_with(['{', '}', ';', '.']) => name,
        _ => "Main",
    }
}

/// Whether the `void main` at `at` is static and takes strings.
fn is_entry_point(words: &[&str], at: usize) -> bool {
    let mut modifiers = words[..at].iter().rev().take_while(|word| !["{", "}", ";"].contains(word));
    let parameter =
        words[at + 2..].iter().find(|word| **word != "final").copied().unwrap_or_default();
    modifiers.any(|word| *word == "static")
        && parameter.trim_start_matches("java.lang.").split('.').next() == Some("String")
}

/// Names, braces and semicolons, without comments and literals.
fn words(source: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    let offset = |part: &str| part.as_ptr().addr() - source.as_ptr().addr();
    let is_name = |text: &str| text.starts_with(|c: char| c.is_alphanumeric() || "_$.".contains(c));
    for Token { text, .. } in tokens(source) {
        match words.last_mut() {
            // A qualified name is one word.
            Some(last)
                if is_name(last) && is_name(text) && offset(last) + last.len() == offset(text) =>
            {
                *last = &source[offset(last)..offset(text) + text.len()];
            }
            _ if is_name(text) || ["{", "}", ";"].contains(&text) => words.push(text),
            _ => {}
        }
    }
    words
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_the_file_name_and_the_class_to_run() {
        for (source, file, class) in [
            (
                "public final class route { public static void main(String[] a) {} }",
                "route",
                "route",
            ),
            (
                "// public class X {\nclass In { char c = '}'; } class Go { static void main() {} }",
                "Main",
                "Go",
            ),
            (
                "package a.b; /* class Y */ public class Z { String s = \"\\\"{\"; void main() {} }",
                "Z",
                "a.b.Z",
            ),
("class A { static int n; void main(String[] a) {} } class B { static void main(int n) {} }
  class C { static public void main(final String... a) {} }", "Main", "C"),
            ("public class", "Main", "Main"),
        ] {
            assert_eq!(super::names(source), (file.to_owned(), class.to_owned()));
        }
    }
}
