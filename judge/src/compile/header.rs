//! When a precompiled header may stand in for the real one.

/// Whether including `header` is the first thing that the source does. Only then can no macro or
/// pragma change what the header means.
pub fn opens_with(source: &[u8], header: &str) -> bool {
    let mut rest = str::from_utf8(source).unwrap_or_default().trim_start();
    while let Some(end) = [("//", "\n"), ("/*", "*/")]
        .iter()
        .find_map(|(open, close)| rest.strip_prefix(open).map(|body| body.split_once(close)))
    {
        match end {
            // A backslash, or its trigraph, joins the next line to the comment.
            Some((comment, after)) if !comment.contains('\\') && !comment.contains("??/") => {
                rest = after.trim_start()
            }
            _ => return false,
        }
    }
    let directive = rest.lines().next().unwrap_or_default().replace([' ', '\t'], "");
    !header.is_empty() && directive.starts_with(&format!("#include<{header}>"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_leading_include_counts() {
        for (source, expected) in [
            ("#include<bits/stdc++.h>\nint main(){}", true),
            ("// 回家\n/* a\n b */\n # include <bits/stdc++.h> // all\n", true),
            ("#define _GLIBCXX_DEBUG\n#include <bits/stdc++.h>\n", false),
            ("#pragma GCC optimize(3)\n#include <bits/stdc++.h>\n", false),
            ("// joined \\\n#include <bits/stdc++.h>\n", false),
            ("/* #include <bits/stdc++.h>\n", false),
            ("#include <cstdio>\n", false),
        ] {
            assert_eq!(super::opens_with(source.as_bytes(), "bits/stdc++.h"), expected, "{source}");
        }
    }
}
