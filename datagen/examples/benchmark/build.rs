//! The README's commands in a fresh clone of the last commit, beside those of an earlier revision.

use std::fs;

use anyhow::Result;

use crate::lab::{Lab, checkout, succeed, without_cargo_variables};
use crate::timing::race;

const FIRST_COMMAND: &str =
    "cargo build --release && target/release/judge run target/release/solver";
const TESTS: &str = "cargo test --workspace";
const INSTALL: &str = r#"cargo install --locked --root tools --target-dir target --git "file://$PWD" route-judge route-datagen route-solver"#;

pub fn against_the_baseline(lab: &Lab) -> Result<()> {
    for (clone, revision) in [("old", lab.options.baseline.as_str()), ("new", "HEAD")] {
        succeed(lab.tool("git", "clone").arg(checkout("")).arg(clone))?;
        succeed(lab.tool("git", &format!("-C {clone} checkout")).arg(revision))?;
        succeed(lab.tool("cargo", "fetch").current_dir(lab.path(clone)))?;
    }
    let afresh = |clone: &str, line: &str| {
        ["target", "tools"]
            .iter()
            .for_each(|made| _ = fs::remove_dir_all(lab.path(clone).join(made)));
        let mut shell = without_cargo_variables(lab.tool("bash", "-c"));
        succeed(shell.arg(line).current_dir(lab.path(clone)))
    };
    let rounds = lab.options.rounds.into();
    let [old, new, install] = race(
        rounds,
        1,
        [&|| afresh("old", FIRST_COMMAND), &|| afresh("new", FIRST_COMMAND), &|| {
            afresh("new", INSTALL)
        }],
    )?;
    println!(
        "first command: {} s, against {} s",
        new.times(1e-3).summary(),
        old.times(1e-3).summary()
    );
    println!("new/old <= 0.6: {}", new.over(&old).at_most(0.6));
    println!(
        "install: {} s; over the first command: {}",
        install.times(1e-3).summary(),
        install.over(&new).summary()
    );
    let [old, new] = race(rounds, 1, [&|| afresh("old", TESTS), &|| afresh("new", TESTS)])?;
    println!("tests: {} s, against {} s", new.times(1e-3).summary(), old.times(1e-3).summary());
    println!("new/old <= 0.7: {}", new.over(&old).at_most(0.7));
    Ok(())
}
