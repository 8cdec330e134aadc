//! The keys that say how an output is marked: `compare`, `checker` and `interactor`.

use super::{Checked, check_limit, existing_file};
use crate::problem::description::{CheckerKeys, Description};
use crate::problem::key::Key;
use crate::problem::{
    CheckerSource, Comparison, MAX_MEMORY_MIB, MAX_TIME_MS, Mode, Origin, OwnLimits, Protocol,
    Tolerance, WrittenFor,
};

pub fn comparison(description: &Description, origin: &Origin) -> Checked<Comparison> {
    let mode = mode(description)?;
    let Some(keys) = &description.checker else { return Ok(Comparison::BuiltIn(mode)) };
    if description.compare.is_some() {
        return Err(Key::top("compare").mistake(message!(
            "give `compare` or `checker`, not both",
            "`compare` 和 `checker` 只能用一个"
        )));
    }
    program(&Key::top("checker"), keys, description, origin).map(Comparison::Checker)
}

pub fn interactor(description: &Description, origin: &Origin) -> Checked<Option<CheckerSource>> {
    let Some(keys) = &description.interactor else { return Ok(None) };
    let key = Key::top("interactor");
    if description.answers_only {
        return Err(key.mistake(message!(
            "give `interactor` or `answers_only`, not both",
            "`interactor` 和 `answers_only` 只能用一个"
        )));
    }
    if !keys.protocol.can_interact() {
        return Err(key.mistake(message!(
            "an interactor's `protocol` is \"testlib\", \"syzoj\" or \"kattis\"",
            "交互器的 `protocol` 须是 \"testlib\"、\"syzoj\" 或 \"kattis\""
        )));
    }
    program(&key, keys, description, origin).map(Some)
}

fn mode(description: &Description) -> Checked<Mode> {
    let mode = description.compare.unwrap_or(description.written_for.rules().comparison);
    if matches!(mode, Mode::Reals(_)) {
        return tolerance(description).map(Mode::Reals);
    }
    for (name, is_given) in [
        ("tolerance", description.tolerance.is_some()),
        ("absolute_only", description.absolute_only.is_some()),
        ("exact_integers", description.exact_integers.is_some()),
    ] {
        if is_given {
            return Err(Key::top(name).mistake(message!(
                "a tolerance needs compare = \"reals\"",
                "设置误差时须有 compare = \"reals\""
            )));
        }
    }
    Ok(mode)
}

fn tolerance(description: &Description) -> Checked<Tolerance> {
    let error = description.tolerance.unwrap_or(Tolerance::USUAL.error);
    if !(0.0..=1.0).contains(&error) {
        let cause = message!("the tolerance must be from 0 to 1", "误差须在 0 到 1 之间");
        return Err(Key::top("tolerance").mistake(cause));
    }
    Ok(Tolerance {
        error,
        absolute_only: description.absolute_only.unwrap_or(false),
        exact_integers: description.exact_integers.unwrap_or(false),
    })
}

/// A checker or an interactor, whose table is at `key`.
fn program(
    key: &Key,
    keys: &CheckerKeys,
    description: &Description,
    origin: &Origin,
) -> Checked<CheckerSource> {
    let path = existing_file(&key.field("source"), &keys.source, &origin.folder)?;
    if keys.points.is_some() && keys.protocol != Protocol::Testlib {
        return Err(key.field("points").mistake(message!(
            "only a testlib checker says `points`",
            "只有 testlib 校验器可以设置 `points`"
        )));
    }
    check_limit(&key.field("time_ms"), keys.time_ms, MAX_TIME_MS)?;
    check_limit(&key.field("memory_mib"), keys.memory_mib, MAX_MEMORY_MIB)?;

    // A program that names no judge of its own was written for the task's.
    let written_for = match keys.written_for {
        WrittenFor::Us => description.written_for,
        own => own,
    };
    let default = CheckerSource::new(path, keys.protocol, written_for);
    let own_limits = OwnLimits { time_ms: keys.time_ms, memory_mib: keys.memory_mib };
    Ok(CheckerSource {
        points: keys.points.unwrap_or(default.points),
        limits: own_limits.over(default.limits),
        off_limits: origin.off_limits.clone(),
        ..default
    })
}
