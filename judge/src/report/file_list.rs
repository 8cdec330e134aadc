//! The table of what each file was taken for, as `--dry-run` prints it.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::words::roles::{role_name, role_reason};
use crate::discover::Roles;
use crate::message::{Lang, Message};
use crate::text::{natural_key, pad, printable};

/// One line that counts the files in each role.
pub fn summary(roles: &Roles) -> Message {
    let mut in_order: Vec<_> = roles.rows().map(|row| &row.role).collect();
    in_order.sort();
    let mut counts: Vec<(Message, usize)> = Vec::new();
    let mut places = BTreeMap::new();
    for alike in in_order.chunk_by(|one, other| one == other) {
        let name = role_name(alike[0]);
        let place = *places.entry(name.clone()).or_insert(counts.len());
        if place == counts.len() {
            counts.push((name, 0));
        }
        counts[place].1 += alike.len();
    }
    let parts: Vec<Message> = counts
        .iter()
        .map(|(name, count)| message!("{name} {count}", "{name} {count} 个"))
        .collect();
    message!(
        "files: {}; --list-files gives each one's reason",
        "文件：{}；加上 --list-files 可以查看每个文件的判断依据",
        Message::joined(&parts, ", ", "，")
    )
}

/// A line for each file: its role, its task, its path and the reason.
pub fn every_file(roles: &Roles, lang: Lang) -> String {
    let mut rows: Vec<_> = roles.rows().collect();
    rows.sort_by_cached_key(|row| (row.role.clone(), row.task.clone(), natural_key(&row.shown)));
    let cells = rows.iter().map(|row| {
        let (name, reason) = (role_name(&row.role), role_reason(&row.role));
        [name.text(lang), row.task.as_deref().unwrap_or("-"), &row.shown, reason.text(lang)]
            .map(printable)
    });
    let cells: Vec<[String; 4]> = cells.collect();
    let [role_width, task_width, path_width] =
        [0, 1, 2].map(|column| cells.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let lines = cells.iter().map(|[role, task, path, reason]| {
        format!(
            "{}  {}  {}  {reason}",
            pad(role, role_width),
            pad(task, task_width),
            pad(path, path_width)
        )
    });
    lines.collect::<Vec<_>>().join("\n")
}
