//! Builds the files under `package/`, which are links into the checkout, into `datagen init`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if !name.starts_with(['.', '_']) && !name.ends_with('~') {
            files.extend(if path.is_dir() { files_in(&path)? } else { vec![path] });
        }
    }
    files.sort();
    Ok(files)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=package");
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("package");
    let mut entries = String::new();
    for path in files_in(&root)? {
        entries += &format!("({:?}, include_bytes!({path:?})),\n", path.strip_prefix(&root)?);
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("package.rs"), format!("&[{entries}]"))?)
}
