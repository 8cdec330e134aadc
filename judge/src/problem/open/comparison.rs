//! The keys that say how outputs are compared.

use anyhow::Result;
use serde::Deserialize;
use toml::Spanned;

use super::{Schema, existing_file, optional_limit};
use crate::problem::{
    CheckerSource, Comparison, MAX_MEMORY_MIB, MAX_TIME_MS, Mode, OwnLimits, PointsUnit,
    ProblemFile, Protocol, Tolerance, WrittenFor,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckerTable {
    source: Spanned<String>,
    protocol: Protocol,
    points: Option<Spanned<PointsUnit>>,
    #[serde(default)]
    written_for: WrittenFor,
    time_ms: Option<Spanned<u64>>,
    memory_mib: Option<Spanned<u64>>,
}

pub fn check(file: &ProblemFile, schema: &Schema) -> Result<Comparison> {
    let mode = schema.compare.as_ref().map_or(Mode::Lines, |it| *it.get_ref());
    let switches = [&schema.absolute_only, &schema.exact_integers];
    let mut places = schema
        .tolerance
        .iter()
        .map(Spanned::span)
        .chain(switches.into_iter().flatten().map(Spanned::span));
    if let Some(place) = places.next().filter(|_| !matches!(mode, Mode::Reals(_))) {
        return Err(file.fault(
            place,
            &message!(
                "a tolerance needs compare = \"reals\"",
                "设置误差时须有 compare = \"reals\""
            ),
        ));
    }
    if let Some(error) = schema.tolerance.as_ref().filter(|it| !(0.0..=1.0).contains(it.get_ref()))
    {
        return Err(file.fault(
            error.span(),
            &message!("the tolerance must be from 0 to 1", "误差须在 0 到 1 之间"),
        ));
    }
    let [absolute_only, exact_integers] =
        switches.map(|key| key.as_ref().is_some_and(|it| *it.get_ref()));
    let error = schema.tolerance.as_ref().map_or(Tolerance::USUAL.error, |given| *given.get_ref());
    let tolerance = Tolerance { error, absolute_only, exact_integers };
    Ok(match (&schema.checker, &schema.compare) {
        (Some(_), Some(compare)) => {
            return Err(file.fault(
                compare.span(),
                &message!(
                    "give `compare` or `checker`, not both",
                    "`compare` 和 `checker` 只能用一个"
                ),
            ));
        }
        (Some(table), None) => Comparison::Checker(check_checker(file, table)?),
        (None, _) if matches!(mode, Mode::Reals(_)) => Comparison::BuiltIn(Mode::Reals(tolerance)),
        (None, _) => Comparison::BuiltIn(mode),
    })
}

pub fn interactor(file: &ProblemFile, schema: &Schema) -> Result<Option<CheckerSource>> {
    let Some(table) = &schema.interactor else { return Ok(None) };
    let cause = match () {
        _ if schema.answers_only => message!(
            "give `interactor` or `answers_only`, not both",
            "`interactor` 和 `answers_only` 只能用一个"
        ),
        _ if !table.get_ref().protocol.can_interact() => message!(
            "an interactor's `protocol` is \"testlib\", \"syzoj\" or \"kattis\"",
            "交互器的 `protocol` 须是 \"testlib\"、\"syzoj\" 或 \"kattis\""
        ),
        _ => return check_checker(file, table.get_ref()).map(Some),
    };
    Err(file.fault(table.span(), &cause))
}

fn check_checker(file: &ProblemFile, table: &CheckerTable) -> Result<CheckerSource> {
    let mut checker =
        CheckerSource::new(existing_file(file, &table.source)?, table.protocol, table.written_for);
    if let Some(points) = &table.points {
        if table.protocol != Protocol::Testlib {
            return Err(file.fault(
                points.span(),
                &message!(
                    "only a testlib checker says `points`",
                    "只有 testlib 校验器可以设置 `points`"
                ),
            ));
        }
        checker.points = *points.get_ref();
    }
    let own = OwnLimits {
        time_ms: optional_limit(file, &table.time_ms, MAX_TIME_MS)?,
        memory_mib: optional_limit(file, &table.memory_mib, MAX_MEMORY_MIB)?,
    };
    checker.limits = own.over(checker.limits);
    Ok(checker)
}
