//! The strict check of an input: exact format, constraints, and that a route exists.

use route_judge::message::Message;
use route_solver::{Bounds, Instance, ReadError, least_cost};

use crate::route::spec::{Constraints, Direction};

/// The error names the line and the cause.
pub fn validate(text: &[u8], constraints: &Constraints) -> Result<Instance, Message> {
    let instance =
        route_solver::read(text, Bounds::CAPACITY).map_err(|error| unreadable(&error))?;
    check_format(text, instance.to_string().as_bytes())?;
    check_legal(&instance, constraints)?;
    Ok(instance)
}

/// The solver words its causes only in English, so the Chinese message quotes the cause.
pub fn unreadable(error: &ReadError) -> Message {
    let (line, cause) = (error.line(), error.cause());
    message!("line {line}: {cause}", "第 {line} 行不符合输入格式（{cause}）")
}

/// All but the format: the constraints, and that a route exists.
pub fn check_legal(instance: &Instance, constraints: &Constraints) -> Result<(), Message> {
    check_constraints(instance, constraints)?;
    match least_cost(instance) {
        Some(_) => Ok(()),
        None => Err(message!(
            "line 1: no route leads from station 1 to station {}",
            "第 1 行：从 1 号站无法到达 {} 号站",
            instance.stations
        )),
    }
}

/// Compares the text with `tidy`, which is how we would write the same numbers. The first byte that
/// differs tells what is wrong.
fn check_format(text: &[u8], tidy: &[u8]) -> Result<(), Message> {
    if text == tidy {
        return Ok(());
    }
    let at = text.iter().zip(tidy).take_while(|(one, other)| one == other).count();
    let cause = match text.get(at) {
        None => message!("the last line has no newline", "最后一行没有换行符"),
        Some(0xEF) => message!(
            "a byte-order mark (BOM); save it without one",
            "有 BOM；请保存为不带 BOM 的格式"
        ),
        Some(b'\r') => message!(
            "a carriage return; lines end in LF alone, not CRLF",
            "有回车符；行末应是 LF，而不是 CRLF"
        ),
        Some(b'\t') => {
            message!("a tab; numbers are parted by one space", "有制表符；数之间应是一个空格")
        }
        Some(b'\n') if tidy.get(at) == Some(&b' ') => {
            message!("the line ends too soon", "这一行提前结束了")
        }
        Some(b'\n') => message!("a blank line", "有空行"),
        Some(b' ') if tidy.get(at) == Some(&b'\n') => {
            message!("the line should end after its last number", "最后一个数之后应立即换行")
        }
        Some(b' ') => message!("an extra space", "有多余的空格"),
        Some(b'0' | b'+' | b'-') => {
            message!("a number with a sign or a leading zero", "数带有正负号或前导零")
        }
        Some(_) => message!("a character that does not belong", "有不该出现的字符"),
    };
    Err(message!(
        "line {}: {cause}",
        "第 {} 行：{cause}",
        1 + text[..at].iter().filter(|&&byte| byte == b'\n').count()
    ))
}

pub fn check_constraints(instance: &Instance, constraints: &Constraints) -> Result<(), Message> {
    let (n, m) = (i64::from(instance.stations), instance.trains.len() as i64);
    for (name, value, range) in [
        ("n", n, constraints.n),
        ("m", m, constraints.m),
        ("A", instance.wait.a, constraints.a),
        ("B", instance.wait.b, constraints.b),
        ("C", instance.wait.c, constraints.c),
    ] {
        if !range.contains(value) {
            return Err(message!(
                "line 1: {name} = {value}, but it must be {range}",
                "第 1 行：{name} = {value}，不在允许的范围内（{range}）"
            ));
        }
    }
    if constraints.has_one_train_per_link && m != n - 1 {
        return Err(message!(
            "line 1: m = {m}, but it must be n - 1 = {}",
            "第 1 行：m = {m}，但应等于 n - 1 = {}",
            n - 1
        ));
    }
    for (line, train) in (2..).zip(&instance.trains) {
        let (x, y, q) = (train.from, train.to, i64::from(train.arrives));
        let cause = match constraints.direction {
            _ if q > constraints.last_arrival => {
                message!(
                    "q = {q}, but it must be at most {}",
                    "q = {q}，但不能超过 {}",
                    constraints.last_arrival
                )
            }
            Direction::Forward if x >= y => {
                message!("x = {x} must be less than y = {y}", "x = {x} 应小于 y = {y}")
            }
            Direction::Next if x + 1 != y => message!(
                "y = {y}, but it must be x + 1 = {}",
                "y = {y}，但应等于 x + 1 = {}",
                x + 1
            ),
            _ => continue,
        };
        return Err(message!("line {line}: {cause}", "第 {line} 行：{cause}"));
    }
    Ok(())
}
