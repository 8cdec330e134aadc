//! The words that head a roster's columns, and those that mark a row as nobody.

#[rustfmt::skip]
pub const ID_HEADINGS: [&str; 24] = [
    "id", "contestant", "contestantid", "studentid", "userid", "uid", "user", "username", "login",
    "account", "handle", "考号", "学号", "准考证号", "准考证", "选手编号", "考生号", "考生编号", "用户名",
    "账号", "帐号", "编号", "学籍号", "报名号",
];
/// If a sheet has several of these, the earliest in this list is used.
#[rustfmt::skip]
pub const NAME_HEADINGS: [&str; 15] = [
    "真实姓名", "realname", "fullname", "姓名", "选手姓名", "学生姓名", "考生姓名", "studentname",
    "contestantname", "name", "名字", "displayname", "选手", "学生", "student",
];
#[rustfmt::skip]
const OTHER_HEADINGS: [&str; 26] = [
    "no", "number", "rank", "password", "passwd", "pwd", "email", "mail", "phone", "school", "class",
    "group", "room", "序号", "密码", "初始密码", "邮箱", "电话", "手机号", "学校", "班级", "年级", "性别",
    "考场", "座位号", "身份证号",
];

/// Words in the rows that a printed list has below its pupils.
#[rustfmt::skip]
const LABEL_WORDS: [&str; 13] = [
    "合计", "总计", "小计", "人数", "签字", "签名", "监考", "考场", "机房", "备注", "制表", "日期", "：",
];

/// Whether a cell is a heading, a total such as `共 45 人` or a signature, and not a person.
pub fn is_label(cell: &str) -> bool {
    let mut parts = cell.split(|c: char| c.is_numeric()).skip(1);
    let counts_people = parts.any(|rest| rest.trim_start().starts_with(['人', '名', '位']));
    let words = plain(cell).replace(char::is_numeric, "");
    is_heading(cell)
        || counts_people
        || words.starts_with('共') && words.ends_with(['人', '名', '位'])
        || ["total", "signature", "students", "totalstudents"].contains(&words.as_str())
        || LABEL_WORDS.iter().any(|word| cell.contains(word))
}

pub fn is_heading(cell: &str) -> bool {
    ID_HEADINGS
        .iter()
        .chain(&NAME_HEADINGS)
        .chain(&OTHER_HEADINGS)
        .any(|heading| *heading == plain(cell))
}

/// A heading without its case, spacing, signs and any remark in brackets.
pub fn plain(heading: &str) -> String {
    let start = heading.split(['(', '（']).next().unwrap_or_default();
    start.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}
