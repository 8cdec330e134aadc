//! Each layer of the source uses only those below it, and never through `lib.rs`.

const LAYERS: [&[&str]; 11] = [
    &["sandbox", "console", "message", "notice", "text", "files"],
    &["problem"],
    &["compile"],
    &["judging"],
    &["explain"],
    &["formats"],
    &["discover"],
    &["contest", "verify", "similar"],
    &["report"],
    &["serve"],
    &["commands", "toolkit"],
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

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = ["judge/src", "datagen/src"]
        .into_iter()
        .flat_map(|layer| walkdir::WalkDir::new(source.join(layer)));
    let uses = |user: &std::path::Path, used: &std::path::Path| {
        let text = std::fs::read_to_string(user).unwrap_or_default();
        let name = used.file_stem().unwrap().to_str().unwrap();
        let mut imports = text.split("#[cfg(test)]").next().unwrap().split("use super::").skip(1);
        imports.any(|rest| {
            rest.split(';')
                .next()
                .unwrap()
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word == name)
        })
    };
    for path in files.map(|file| file.unwrap().into_path()).filter(|path| path.is_file()) {
        for other in path.parent().unwrap().read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            assert!(
                other == path || !uses(&path, &other) || !uses(&other, &path),
                "{path:?} and {other:?}"
            );
        }
    }
}
