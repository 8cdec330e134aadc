//! When a precompiled header may stand in for the real one.

/// Whether including `header` is the first thing that the source does. Only then can no macro or
/// pragma change what the header means.
pub fn opens_with(source: &[u8], header: &str) -> bool {
    let Some(code) = str::from_utf8(source).ok().and_then(after_leading_comments) else {
        return false;
    };
    let directive = code.lines().next().unwrap_or("").replace([' ', '\t'], "");
    !header.is_empty() && directive.starts_with(&format!("#include<{header}>"))
}

/// `None` if it is not plain where a comment ends.
fn after_leading_comments(source: &str) -> Option<&str> {
    let mut rest = source.trim_start();
    loop {
        let (comment, after) = if let Some(body) = rest.strip_prefix("//") {
            body.split_once('\n')?
        } else if let Some(body) = rest.strip_prefix("/*") {
            body.split_once("*/")?
        } else {
            return Some(rest);
        };
        // A backslash, or its trigraph, joins the next line to the comment.
        if comment.contains('\\') || comment.contains("??/") {
            return None;
        }
        rest = after.trim_start();
    }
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
