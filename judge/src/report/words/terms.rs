//! The terms that a task is judged on, and the verdicts' names.

use super::Words;
use crate::contest::ranking::Ranking;
use crate::judging::{Rules, SubtaskScore, Verdict};
use crate::problem::data::Label;
use crate::problem::{Comparison, Scoring, Subtask};

impl Words {
    pub fn verdict(self, verdict: Verdict) -> &'static str {
        match verdict {
            Verdict::AC => self.pick("accepted", "答案正确"),
            Verdict::WA => self.pick("wrong answer", "答案错误"),
            Verdict::TLE => self.pick("time limit", "时间超限"),
            Verdict::MLE => self.pick("memory limit", "内存超限"),
            Verdict::RE => self.pick("runtime error", "运行时错误"),
            Verdict::OLE => self.pick("output limit", "输出超限"),
            Verdict::CE => self.pick("compile error", "编译错误"),
        }
    }

    /// The limits, and whatever else departs from the usual, on one line.
    pub fn rules(self, Rules { limits, compare, interactive, overrides, .. }: &Rules) -> String {
        let mut parts = vec![say!(
            self,
            "{} ms, {} MiB",
            "时间限制 {} ms，内存限制 {} MiB",
            limits.time_ms,
            limits.memory_mib
        )];
        parts.extend(interactive.then(|| say!(self, "interactive", "交互题")));
        parts.extend(compare.iter().map(|compare| {
            say!(self, "compared by {}", "比较方式：{}", Comparison::translated(compare))
        }));
        parts.extend(
            (!overrides.is_empty())
                .then(|| say!(self, "overridden by {}", "评测参数 {}", overrides.join(" "))),
        );
        parts.join(self.pick(", ", "，"))
    }

    pub fn title(self, ranking: &Ranking) -> &str {
        if ranking.is_untitled() { self.pick("Contest", "比赛") } else { &ranking.title }
    }

    pub fn subtask(self, name: &str) -> String {
        say!(self, "subtask {name}", "子任务 {name}")
    }

    /// What is special about a subtask, in brackets.
    pub fn subtask_terms(self, subtask: &Subtask) -> String {
        let mut terms = Vec::new();
        terms.extend(
            (subtask.rule == Scoring::Min).then(|| say!(self, "all or nothing", "捆绑测试")),
        );
        terms.extend(subtask.limits.time_ms.map(|limit| format!("{limit} ms")));
        terms.extend(subtask.limits.memory_mib.map(|limit| format!("{limit} MiB")));
        terms.extend((!subtask.needs.is_empty()).then(|| {
            say!(self, "needs {}", "依赖子任务 {}", subtask.needs.join(self.pick(" and ", "、")))
        }));
        if terms.is_empty() {
            String::new()
        } else {
            say!(self, " ({})", "（{}）", terms.join(self.pick(", ", "，")))
        }
    }

    pub fn unmet_needs(
        self,
        SubtaskScore { name, unmet_needs, needs_only_some, .. }: &SubtaskScore,
    ) -> Option<String> {
        let needs = unmet_needs.join(self.pick(", ", "、"));
        let shortfall = if *needs_only_some {
            self.pick("some", "没有得分")
        } else {
            self.pick("full", "没有通过")
        };
        (!needs.is_empty()).then(|| {
            say!(
                self,
                "subtask {name} scores 0, as it needs {shortfall} marks in {needs}",
                "子任务 {name} 得 0 分，因为它依赖的子任务 {needs} {shortfall}"
            )
        })
    }

    pub fn aim(self, label: &Label) -> Option<String> {
        let aim = self.either(&label.aim, &label.aim_zh);
        (!aim.is_empty()).then(|| say!(self, "aimed at: {aim}", "考查：{aim}"))
    }

    pub fn skipped(self) -> &'static str {
        self.pick("skipped", "已跳过")
    }
}
