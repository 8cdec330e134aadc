//! Java ties a file's name to its public class, so both names are read from the source.

/// The file stem that `javac` demands, and the qualified class that has `main`.
pub fn names(source: &str) -> (String, String) {
    let words = words(source);
    let (mut package, mut public, mut with_main, mut current) = (None, None, None, None);
    let (mut depth, mut is_public) = (0, false);
    for pair in words.windows(2) {
        match (pair[0], pair[1], depth) {
            ("{", _, _) => depth += 1,
            ("}", _, _) => depth -= 1,
            ("package", name, 0) => package = Some(name),
            ("public", _, 0) => is_public = true,
            ("class" | "enum" | "interface" | "record", name, 0) => {
                current = Some(name);
                public = public.or(current.filter(|_| is_public));
            }
            ("void", "main", 1) if with_main.is_none() || current == public => with_main = current,
            _ => {}
        }
    }
    let plausible =
        |name: &&str| name.len() < 100 && name.starts_with(|c: char| !"{}.".contains(c));
    let class = with_main.or(public).filter(plausible).unwrap_or("Main");
    let qualified =
        package.map_or_else(|| class.to_owned(), |package| format!("{package}.{class}"));
    (public.filter(plausible).unwrap_or("Main").to_owned(), qualified)
}

/// Names and braces, without comments and literals.
fn words(source: &str) -> Vec<&str> {
    let is_name_part = |c: char| c.is_alphanumeric() || "_$.".contains(c);
    let mut words = Vec::new();
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        let through = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
        let length = match first {
            '/' if rest.starts_with("//") => through("\n"),
            '/' if rest.starts_with("/*") => through("*/"),
            '"' | '\'' => literal_length(rest, first),
            _ if is_name_part(first) => rest.find(|c| !is_name_part(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        if is_name_part(first) || "{}".contains(first) {
            words.push(&rest[..length]);
        }
        rest = &rest[length..];
    }
    words
}

fn literal_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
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
            ("public class", "Main", "Main"),
        ] {
            assert_eq!(super::names(source), (file.to_owned(), class.to_owned()));
        }
    }
}
