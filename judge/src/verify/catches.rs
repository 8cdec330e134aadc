//! Which wrong programs each point catches. A point that catches none adds little, and a program that
//! only one point catches is lost with that point.

use std::collections::BTreeMap;

use super::declared::Declared;
use crate::judging::{Outcomes, Verdict};
use crate::message::Message;

const MAX_NAMES: usize = 3;

/// For each point, the wrong programs that fail it. Those that the fewest points catch come first.
pub type Catches = BTreeMap<u32, Vec<String>>;

pub fn of(programs: &[Declared], judged: &[Outcomes]) -> Catches {
    let mut wrong: Vec<(&Declared, &Outcomes)> = programs.iter().zip(judged).collect();
    wrong.retain(|(program, _)| !program.declaration.is_right());
    wrong.sort_by_key(|(_, outcomes)| {
        outcomes.values().filter(|outcome| outcome.verdict != Verdict::AC).count()
    });
    let mut catches = Catches::new();
    for (program, outcomes) in wrong {
        for (id, outcome) in outcomes {
            let names = catches.entry(*id).or_default();
            if outcome.verdict != Verdict::AC {
                names.push(program.name.clone());
            }
        }
    }
    catches
}

pub fn lines(catches: &Catches) -> Vec<Message> {
    let mut lines = Vec::new();
    for (id, names) in catches {
        let names: Vec<Message> = names.iter().map(|name| marked_if_alone(name, catches)).collect();
        lines.push(if names.is_empty() {
            message!("point {id} catches no wrong program", "测试点 {id} 没有卡掉任何错误程序")
        } else {
            message!(
                "point {id} catches {}",
                "测试点 {id} 卡掉了 {}",
                Message::list(&names, MAX_NAMES)
            )
        });
    }
    lines
}

fn marked_if_alone(name: &String, catches: &Catches) -> Message {
    if catches.values().filter(|names| names.contains(name)).count() == 1 {
        message!("{name} (as no other point does)", "{name}（只有这个点能卡掉）")
    } else {
        name.as_str().into()
    }
}
