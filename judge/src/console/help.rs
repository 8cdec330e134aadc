//! `--help`: the everyday options first, the rest in groups, and in Chinese if that is asked for.
//!
//! The English text is in the doc comments of each clap struct. Each program's `help.toml` is a [`Manual`],
//! which has the Chinese and says which options matter to each subcommand. None of this affects parsing.

use std::collections::BTreeMap;

use clap::builder::StyledStr;
use clap::{Arg, Command};
use serde::Deserialize;

use crate::message::{Lang, Message};

#[rustfmt::skip]
const RULES: [&str; 8] = [
    "io", "time-ms", "memory-mib", "opt", "std", "strict-names", "skip-lost", "zero-on-checker-failure",
];
const MACHINE: [&str; 3] = ["jobs", "no-sandbox", "no-cache"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manual {
    /// The Chinese for options that mean the same wherever they stand.
    options: BTreeMap<String, String>,
    /// The program's own page.
    program: Page,
    commands: BTreeMap<String, Page>,
}

/// An option goes by its long name, and an argument by the name of its field.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Page {
    about: String,
    examples: String,
    everyday: Vec<String>,
    /// Options that it accepts, but has no use for.
    hidden: Vec<String>,
    options: BTreeMap<String, String>,
}

/// In the order in which they are shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Arguments,
    /// With its place in the page's list.
    Everyday(usize),
    Rules,
    Machine,
    Further,
}

impl Manual {
    pub fn parse(text: &str) -> Result<Self, toml::de::Error> {
        let mut manual: Self = toml::from_str(text)?;
        manual.options.append(&mut toml::from_str(include_str!("help.toml"))?);
        Ok(manual)
    }

    /// The help of the first subcommand among `words`, or else of the program.
    pub fn render(&self, mut program: Command, words: &[String], lang: Lang) -> StyledStr {
        // This gives each subcommand the global options.
        program.build();
        let mut named = words.iter().filter(|word| *word != "help");
        let subcommand = named.find_map(|word| program.find_subcommand(word)).cloned();
        let no_page = Page::default();
        let (mut command, page) = match subcommand {
            Some(own) => (own.clone(), self.commands.get(own.get_name()).unwrap_or(&no_page)),
            None => (program, &self.program),
        };
        let usage = command.render_usage().to_string();
        let in_language = |english: Option<&StyledStr>, chinese: &str| {
            let en = english.map(StyledStr::to_string).unwrap_or_default();
            Message { en, zh: chinese.to_owned() }.text(lang).to_owned()
        };
        let layout = message!(
            "{{about}}\n\nUsage: {{usage}}\n\n{{all-args}}{{after-help}}",
            "{{about}}\n\n用法：{{usage}}\n\n{{all-args}}{{after-help}}"
        );
        let mut shown = Command::new("help")
            .version(env!("CARGO_PKG_VERSION"))
            .disable_version_flag(true)
            .disable_help_flag(true)
            .disable_help_subcommand(true)
            .help_template(layout.text(lang).to_owned())
            .override_usage(usage.trim_start_matches("Usage: ").to_owned())
            .about(in_language(command.get_about(), &page.about))
            .after_help(in_language(command.get_after_help(), page.examples.trim_end()))
            .subcommand_help_heading(if lang == Lang::Zh { "命令" } else { "Commands" })
            .args(self.arranged(&command, page, lang));
        for own in command.get_subcommands() {
            if let Some(page) = self.commands.get(own.get_name()) {
                let about = in_language(own.get_about(), &page.about);
                shown = shown.subcommand(own.clone().about(about));
            }
        }
        // The long form adds what each value of an option means. The Chinese has that in the option's own text.
        if lang == Lang::En && words.iter().any(|word| word == "--help") {
            shown.render_long_help()
        } else {
            shown.render_help()
        }
    }

    fn arranged(&self, command: &Command, page: &Page, lang: Lang) -> Vec<Arg> {
        let mut options: Vec<&Arg> = command.get_arguments().collect();
        options.sort_by_key(|option| page.group_of(option));
        let mut arranged = Vec::new();
        for (place, option) in options.into_iter().enumerate() {
            let name = name_of(option);
            let is_hidden = option.is_hide_set() || page.hidden.contains(&name);
            let heading = page.group_of(option).heading(lang);
            let mut shown = option.clone().global(false).hide(is_hidden).help_heading(heading);
            if lang == Lang::Zh
                && let Some(text) = page.options.get(&name).or(self.options.get(&name))
            {
                shown = shown.help(text.clone());
                if option.get_action().takes_values() {
                    shown = shown.hide_default_value(true).hide_possible_values(true);
                }
            }
            arranged.push(shown.display_order(place));
        }
        arranged
    }
}

impl Page {
    fn group_of(&self, option: &Arg) -> Group {
        let name = name_of(option);
        if option.is_positional() {
            Group::Arguments
        } else if let Some(place) = self.everyday.iter().position(|own| *own == name) {
            Group::Everyday(place)
        } else if RULES.contains(&name.as_str()) {
            Group::Rules
        } else if MACHINE.contains(&name.as_str()) {
            Group::Machine
        } else {
            Group::Further
        }
    }
}

impl Group {
    fn heading(self, lang: Lang) -> &'static str {
        let (english, chinese) = match self {
            Self::Arguments => ("Arguments", "参数"),
            Self::Everyday(_) => ("Everyday options", "常用选项"),
            Self::Rules => ("Rules of judging", "评测规则"),
            Self::Machine => ("This machine", "本机"),
            Self::Further => ("Further options", "其他选项"),
        };
        if lang == Lang::Zh { chinese } else { english }
    }
}

fn name_of(option: &Arg) -> String {
    option.get_long().unwrap_or(option.get_id().as_str()).to_owned()
}
