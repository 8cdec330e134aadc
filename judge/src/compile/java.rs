//! Java ties a file's name to its public class, so both names are read from the source.

use super::lexer::{Token, tokens};

/// The file stem that `javac` demands, and the qualified class that has `main`.
pub fn names(source: &str) -> (String, String) {
    let words = words(source);
    let (mut package, mut public, mut with_main, mut current) = (None, None, None, None);
    let (mut depth, mut is_public) = (0, false);
    let mut best = None;
    for (at, pair) in words.windows(2).enumerate() {
        match (pair[0], pair[1], depth) {
            ("{", _, _) => depth += 1,
            ("}", _, _) => depth -= 1,
            ("package", name, 0) => package = Some(name),
            ("public", _, 0) => is_public = true,
            ("class" | "enum" | "interface" | "record", name, 0) => {
                current = Some(name);
                public = public.or(current.filter(|_| is_public));
            }
            ("void", "main", 1) => {
                let merit = Some((is_entry_point(&words, at), current == public));
                if merit > best {
                    (best, with_main) = (merit, current);
                }
            }
            _ => {}
        }
    }
    let plausible =
        |name: &&str| name.len() < 100 && name.starts_with(|c: char| !"{};.".contains(c));
    let class = with_main.or(public).filter(plausible).unwrap_or("Main");
    let qualified =
        package.map_or_else(|| class.to_owned(), |package| format!("{package}.{class}"));
    (public.filter(plausible).unwrap_or("Main").to_owned(), qualified)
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
            _ => words.extend((is_name(text) || ["{", "}", ";"].contains(&text)).then_some(text)),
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
