//! Which names of tasks and files are safe to use.

use anyhow::Result;

/// Whether a name is safe as a file's stem and as a word of a command, such as `route` or `P1001`.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(|sign: char| sign.is_ascii_alphanumeric())
        && name.chars().all(|sign| sign.is_ascii_alphanumeric() || sign == '_' || sign == '-')
        && name.len() <= 64
}

/// Checks that a name from somebody's settings is one file's name, and not a path.
pub fn file_name(name: &str) -> Result<String> {
    let name = name.trim();
    let is_one_name = !["", ".", ".."].contains(&name)
        && name.len() <= 200
        && !name.contains(|sign: char| sign.is_control() || sign == '/' || sign == '\\');
    require!(is_one_name, "{name:?} is no plain file name", "{name:?} 不是普通的文件名");
    Ok(name.to_owned())
}

/// Whether a file is a header of C or C++, going by its extension.
pub fn is_header(name: &str) -> bool {
    let Some((_, extension)) = name.rsplit_once('.') else { return false };
    ["h", "hh", "hpp", "hxx", "h++", "inc", "inl", "ipp", "tcc"]
        .contains(&&*extension.to_lowercase())
}
