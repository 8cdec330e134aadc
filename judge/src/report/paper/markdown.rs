//! A statement in Markdown, as HTML that is safe to show.
//!
//! A statement may come from a stranger's package. So its own HTML is shown as text, apart from a few
//! tags that only style text, and its links lead nowhere.

use std::sync::LazyLock;

use anyhow::Result;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use regex_lite::Regex;

use crate::message::Message;

/// The converter calls itself for each level of a formula, so a very deep one would overflow the stack.
const MAX_FORMULA_BYTES: usize = 4000;
const MAX_FORMULA_DEPTH: usize = 40;
const STYLING_TAGS: [&str; 10] = ["b", "i", "u", "s", "em", "strong", "sub", "sup", "br", "center"];
/// These are dropped, and what they hold is kept.
const WRAPPING_TAGS: [&str; 5] = ["p", "div", "span", "font", "a"];

static TAG: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?s)<!--.*?-->|<(/?)([a-zA-Z]+)([^<>]*)>").expect("the pattern is fixed")
});
static SOURCE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?i)\bsrc\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))"#).expect("the pattern is fixed")
});

/// A statement, cut at its headings and its samples so that the paper can put things in between.
#[derive(Default)]
pub struct Document {
    /// The text of a heading of the first level at its very start.
    pub title: Option<String>,
    pub parts: Vec<Part>,
    /// The text of each block of code.
    pub blocks: Vec<String>,
    /// The text of each table's first row.
    pub table_heads: Vec<String>,
    /// Each with the number of its line.
    pub faults: Vec<(usize, Message)>,
}

pub enum Part {
    Html(String),
    /// A heading's text. Its HTML follows.
    Heading(String),
    /// A block that is marked `input1` or `output1`, as Hydro does it.
    SampleText {
        number: usize,
        is_input: bool,
        text: String,
        line: usize,
    },
    /// An empty block that is marked `sample 1`, and stands for the task's own sample.
    SamplePlace {
        number: usize,
        line: usize,
    },
}

struct Renderer<'a> {
    document: Document,
    converter: LatexToMathML,
    embed: &'a dyn Fn(&str) -> Result<String>,
    /// The events of the part that is being made.
    events: Vec<Event<'a>>,
    line: usize,
}

/// `embed` turns the address of a picture into one that holds the picture.
pub fn render(source: &str, embed: &dyn Fn(&str) -> Result<String>) -> Result<Document> {
    let source = with_tight_formulas(source);
    let config = MathCoreConfig { allow_unreliable_rendering: true, ..MathCoreConfig::default() };
    let converter = LatexToMathML::new(config).map_err(|_| Message::from("no macros are given"))?;
    let mut renderer =
        Renderer { document: Document::default(), converter, embed, events: Vec::new(), line: 1 };
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_STRIKETHROUGH;
    let events: Vec<_> = Parser::new_ext(&source, options).into_offset_iter().collect();
    let line_ends: Vec<usize> = memchr::memchr_iter(b'\n', source.as_bytes()).collect();
    let mut index = 0;
    while let Some((event, span)) = events.get(index) {
        renderer.line = 1 + line_ends.partition_point(|end| *end < span.start);
        let (text, length) = match event {
            Event::Start(tag) if is_read_whole(tag) => text_within(tag, &events[index..]),
            _ => (String::new(), 1),
        };
        let is_used_up = renderer.add(event.clone(), text, index == 0);
        index += if is_used_up { length } else { 1 };
    }
    renderer.end_part();
    Ok(renderer.document)
}

fn is_read_whole(tag: &Tag<'_>) -> bool {
    matches!(
        tag,
        Tag::Heading { .. }
            | Tag::CodeBlock(_)
            | Tag::TableHead
            | Tag::Image { .. }
            | Tag::HtmlBlock
    )
}

/// The text of the element that `events` start with, and how many events it takes.
fn text_within<Span>(tag: &Tag<'_>, events: &[(Event<'_>, Span)]) -> (String, usize) {
    let mut text = String::new();
    for (index, (event, _)) in events.iter().enumerate() {
        match event {
            Event::End(end) if *end == tag.to_end() => return (text, index + 1),
            Event::Text(more) | Event::Code(more) | Event::Html(more) | Event::InlineMath(more) => {
                text += more;
            }
            _ => {}
        }
    }
    (text, events.len())
}

impl<'a> Renderer<'a> {
    /// `text` is that of the whole element. Returns whether the whole element has been dealt with.
    fn add(&mut self, event: Event<'a>, text: String, is_first: bool) -> bool {
        match event {
            Event::Start(Tag::Heading { level: HeadingLevel::H1, .. })
                if is_first && !is_a_section(&text) =>
            {
                self.document.title = Some(text);
                return true;
            }
            Event::Start(Tag::Heading { level, .. }) => {
                self.end_part();
                self.document.parts.push(Part::Heading(text));
                self.add_html(format!("<{}>", level.max(HeadingLevel::H2)));
            }
            Event::End(TagEnd::Heading(level)) => {
                self.add_html(format!("</{}>\n", level.max(HeadingLevel::H2)));
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                self.add_block(&kind, text);
                return true;
            }
            Event::Start(Tag::Image { dest_url, .. }) => {
                self.add_picture(&dest_url, &text);
                return true;
            }
            Event::Start(Tag::HtmlBlock) => {
                self.add_html("<p>".to_owned());
                self.add_written_html(&text);
                self.add_html("</p>\n".to_owned());
                return true;
            }
            Event::Start(Tag::TableHead) => {
                self.document.table_heads.push(text);
                self.events.push(event);
            }
            Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => {}
            Event::Html(html) | Event::InlineHtml(html) => self.add_written_html(&html),
            Event::InlineMath(formula) => self.add_formula(&formula, MathDisplay::Inline),
            Event::DisplayMath(formula) => self.add_formula(&formula, MathDisplay::Block),
            other => self.events.push(other),
        }
        false
    }

    fn end_part(&mut self) {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, self.events.drain(..));
        self.document.parts.push(Part::Html(html));
    }

    fn add_html(&mut self, html: String) {
        self.events.push(Event::InlineHtml(html.into()));
    }

    fn add_text(&mut self, text: &str) {
        self.events.push(Event::Text(text.to_owned().into()));
    }

    fn add_block(&mut self, kind: &CodeBlockKind<'_>, text: String) {
        let mark = if let CodeBlockKind::Fenced(mark) = kind { mark.trim() } else { "" };
        let word = mark.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let line = self.line;
        let part = match (word.trim(), mark[word.len()..].parse()) {
            ("sample", Ok(number)) => Part::SamplePlace { number, line },
            (word @ ("input" | "output"), Ok(number)) => {
                Part::SampleText { number, is_input: word == "input", text: text.clone(), line }
            }
            _ => {
                self.add_html("<pre>\n".to_owned());
                self.add_text(text.trim_end());
                self.add_html("</pre>\n".to_owned());
                return self.document.blocks.push(text);
            }
        };
        self.end_part();
        self.document.parts.push(part);
    }

    fn add_picture(&mut self, address: &str, label: &str) {
        match (self.embed)(address) {
            Ok(embedded) => {
                let (dest_url, title, id) = (embedded.into(), "".into(), "".into());
                let link_type = pulldown_cmark::LinkType::Inline;
                self.events.push(Event::Start(Tag::Image { link_type, dest_url, title, id }));
                self.add_text(label);
                self.events.push(Event::End(TagEnd::Image));
            }
            Err(error) => {
                let cause = Message::of(&error);
                self.add_fault(message!(
                    "the picture {address}: {cause}",
                    "图片 {address}：{cause}"
                ));
                self.add_unrendered(&message!("a picture is missing", "缺少图片").to_string());
            }
        }
    }

    fn add_written_html(&mut self, html: &str) {
        let mut copied = 0;
        for tag in TAG.captures_iter(html) {
            let Some(whole) = tag.get(0) else { continue };
            self.add_text(&html[copied..whole.start()]);
            copied = whole.end();
            // A comment has no name.
            let Some(name) = tag.get(2).map(|name| name.as_str().to_lowercase()) else { continue };
            let source = SOURCE.captures(&tag[3]);
            match source.as_ref().and_then(|source| source.iter().skip(1).flatten().next()) {
                Some(address) if name == "img" => self.add_picture(address.as_str(), ""),
                _ if STYLING_TAGS.contains(&&*name) => {
                    self.add_html(format!("<{}{name}>", &tag[1]))
                }
                _ if WRAPPING_TAGS.contains(&&*name)
                    && (name.len() > 1 || !tag[3].is_empty() || &tag[1] == "/") => {}
                _ => self.add_text(whole.as_str()),
            }
        }
        self.add_text(&html[copied..]);
    }

    fn add_formula(&mut self, formula: &str, display: MathDisplay) {
        let result = if formula.len() > MAX_FORMULA_BYTES || depth(formula) > MAX_FORMULA_DEPTH {
            Err(message!("it is too long or too deep", "它太长或层次太深"))
        } else {
            let converted = self.converter.convert_with_local_state(formula, display);
            converted.map_err(|error| Message::of_parser(error.to_string()))
        };
        match result {
            Ok(converted) => self.add_html(converted.mathml),
            Err(cause) => {
                let shown = crate::text::excerpt(formula.as_bytes(), 60);
                self.add_fault(message!(
                    "the formula ${shown}$ cannot be rendered: {cause}",
                    "无法显示公式 ${shown}$：{cause}"
                ));
                self.add_unrendered(formula);
            }
        }
    }

    fn add_unrendered(&mut self, text: &str) {
        self.add_html("<code class=\"unrendered\">".to_owned());
        self.add_text(text);
        self.add_html("</code>".to_owned());
    }

    fn add_fault(&mut self, fault: Message) {
        self.document.faults.push((self.line, fault));
    }
}

/// Many statements have no title, and start with `# 题目描述`.
fn is_a_section(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    ["description", "background", "描述", "背景", "说明"].iter().any(|word| heading.contains(word))
}

fn depth(formula: &str) -> usize {
    let (mut open, mut deepest) = (0_usize, 0);
    for sign in formula.chars() {
        open = (open + usize::from(sign == '{')).saturating_sub(usize::from(sign == '}'));
        deepest = deepest.max(open);
    }
    deepest
}

/// Online judges take `$ n $` for a formula, and CommonMark does not. This makes it `$n$`.
fn with_tight_formulas(source: &str) -> String {
    let mut is_in_block = false;
    let mut result = String::new();
    for line in source.lines() {
        is_in_block ^= line.trim_start().starts_with("```");
        let pieces: Vec<&str> = line.split('$').collect();
        let is_plain = !line.contains('`') && !line.contains("\\$") && !line.contains("$$");
        if !is_in_block && is_plain && pieces.len() % 2 == 1 {
            let numbered = pieces.iter().enumerate();
            let tight = numbered.map(|(at, piece)| if at % 2 == 1 { piece.trim() } else { piece });
            result += &tight.collect::<Vec<_>>().join("$");
        } else {
            result += line;
        }
        result.push('\n');
    }
    result
}
