//! Each layer of the source uses only those below it, and never through `lib.rs`.

const LAYERS: [&[&str]; 7] = [
    &["sandbox", "console", "text", "files"],
    &["problem"],
    &["compile"],
    &["judging"],
    &["contest"],
    &["report", "export"],
    &["commands"],
];

#[test]
fn layers_use_only_those_below() {
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let height = |module: &str| LAYERS.iter().position(|layer| layer.contains(&module));
    for file in walkdir::WalkDir::new(&source).min_depth(2) {
        let path = file.unwrap().into_path();
        let module = path.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        for rest in std::fs::read_to_string(&path).unwrap_or_default().split("crate::").skip(1) {
            let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            let is_below = height(used).is_some_and(|used| Some(used) <= height(module));
            assert!(is_below, "{} uses crate::{used}", path.display());
        }
    }
}
