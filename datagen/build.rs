//! Builds in the files under `template/`, for `new`; `package/`, for `init`; and `traps/`, for
//! `hack`. The last two are links into the checkout.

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
    for folder in ["template", "package", "traps"] {
        println!("cargo::rerun-if-changed={folder}");
        let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join(folder);
        let mut entries = String::new();
        for path in files_in(&root)? {
            entries += &format!("({:?}, include_bytes!({path:?})),\n", path.strip_prefix(&root)?);
        }
        let list = Path::new(&env::var("OUT_DIR")?).join(format!("{folder}.rs"));
        fs::write(list, format!("&[{entries}]"))?;
    }
    Ok(())
}
