//! Every link in the READMEs and the manual leads to a file, and to a heading in it.

use std::fs;

use crate::fixture::checkout;

/// As GitHub makes it: `## Is the data good?` is `is-the-data-good`.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect()
}

#[test]
fn no_link_is_broken() {
    let mut pages = vec![checkout("README.md"), checkout("README.zh.md")];
    pages.extend(fs::read_dir(checkout("docs")).unwrap().map(|entry| entry.unwrap().path()));
    pages.retain(|path| path.extension().unwrap() == "md");
    let (mut checked, mut broken) = (0, Vec::new());
    for page in &pages {
        for rest in fs::read_to_string(page).unwrap().split("](").skip(1) {
            let (link, _) = rest.split_once(')').unwrap();
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            if !link.starts_with("http")
                && !(target.exists() && (heading.is_empty() || has_heading()))
            {
                broken.push(format!("{}: {link}", page.display()));
            }
            checked += 1;
        }
    }
    assert!(checked > 100 && broken.is_empty(), "of {checked} links: {broken:#?}");
}
