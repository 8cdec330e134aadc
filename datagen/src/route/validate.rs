//! The strict check of an input: exact format, constraints, and that a route exists.

use route_solver::{Bounds, Instance, least_cost};

use crate::route::spec::{Constraints, Direction};

/// The error names the line and the cause.
pub fn validate(text: &[u8], constraints: &Constraints) -> Result<Instance, String> {
    let instance = route_solver::read(text, Bounds::CAPACITY).map_err(|error| error.to_string())?;
    check_format(text, instance.to_string().as_bytes())?;
    check_legal(&instance, constraints)?;
    Ok(instance)
}

/// All but the format: the constraints, and that a route exists.
pub fn check_legal(instance: &Instance, constraints: &Constraints) -> Result<(), String> {
    check_constraints(instance, constraints)?;
    match least_cost(instance) {
        Some(_) => Ok(()),
        None => {
            Err(format!("line 1: no route leads from station 1 to station {}", instance.stations))
        }
    }
}

/// The numbers are known to be right, so the text is right if it is just how we would write them.
fn check_format(text: &[u8], tidy: &[u8]) -> Result<(), String> {
    if text == tidy {
        return Ok(());
    }
    let at = text.iter().zip(tidy).take_while(|(one, other)| one == other).count();
    let cause = match text.get(at) {
        None => "the last line has no newline",
        Some(0xEF) => "a byte-order mark (BOM); save it without one",
        Some(b'\r') => "a carriage return; lines end in LF alone, not CRLF",
        Some(b'\t') => "a tab; numbers are parted by one space",
        Some(b'\n') if tidy.get(at) == Some(&b' ') => "the line ends too soon",
        Some(b'\n') => "a blank line",
        Some(b' ') if tidy.get(at) == Some(&b'\n') => "the line should end after its last number",
        Some(b' ') => "an extra space",
        Some(b'0' | b'+' | b'-') => "a number with a sign or a leading zero",
        Some(_) => "a character that does not belong",
    };
    Err(format!("line {}: {cause}", 1 + text[..at].iter().filter(|&&byte| byte == b'\n').count()))
}

pub fn check_constraints(instance: &Instance, constraints: &Constraints) -> Result<(), String> {
    let (n, m) = (i64::from(instance.stations), instance.trains.len() as i64);
    for (name, value, range) in [
        ("n", n, constraints.n),
        ("m", m, constraints.m),
        ("A", instance.wait.a, constraints.a),
        ("B", instance.wait.b, constraints.b),
        ("C", instance.wait.c, constraints.c),
    ] {
        if !range.contains(value) {
            return Err(format!("line 1: {name} = {value}, but it must be {range}"));
        }
    }
    if constraints.is_one_train_a_link && m != n - 1 {
        return Err(format!("line 1: m = {m}, but it must be n - 1 = {}", n - 1));
    }
    for (line, train) in (2..).zip(&instance.trains) {
        let (x, y, q) = (train.from, train.to, i64::from(train.arrives));
        let cause = match constraints.direction {
            _ if q > constraints.last_arrival => {
                format!("q = {q}, but it must be at most {}", constraints.last_arrival)
            }
            Direction::Forward if x >= y => format!("x = {x} must be less than y = {y}"),
            Direction::Next if x + 1 != y => format!("y = {y}, but it must be x + 1 = {}", x + 1),
            _ => continue,
        };
        return Err(format!("line {line}: {cause}"));
    }
    Ok(())
}
