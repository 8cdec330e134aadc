//! Preparing a Markdown statement for export: without its local links, or converted to TeX.

use pulldown_cmark::{Alignment, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

fn parser(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_MATH)
}

/// Replaces each link to a neighbouring file by its label, because the file is not exported.
pub fn standalone(text: &str) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for (event, span) in parser(text).into_offset_iter() {
        if let Event::Start(Tag::Link { dest_url, .. }) = event
            && !dest_url.contains(':')
            && let Some((label, _)) =
                text[span.clone()].strip_prefix('[').and_then(|link| link.rsplit_once("]("))
        {
            result.extend([&text[copied..span.start], label]);
            copied = span.end;
        }
    }
    result + &text[copied..]
}

pub struct Tex {
    /// The first top-level heading, as plain text.
    pub title: Option<String>,
    pub body: String,
    pub has_lost_pictures: bool,
}

pub fn to_tex(text: &str) -> Tex {
    let mut tex = Tex { title: None, body: String::new(), has_lost_pictures: false };
    let (mut is_in_title, mut is_verbatim, mut is_first_cell) = (false, false, true);
    for event in parser(text) {
        let piece = match event {
            Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }) if tex.title.is_none() => {
                is_in_title = true;
                continue;
            }
            _ if is_in_title => {
                is_in_title = !matches!(event, Event::End(TagEnd::Heading(_)));
                if let Event::Text(text) | Event::Code(text) = event {
                    *tex.title.get_or_insert_default() += &text;
                }
                continue;
            }
            Event::Text(text) if is_verbatim => text.into_string(),
            Event::Text(text) => escaped(&text),
            Event::Code(text) => format!("\\texttt{{{}}}", escaped(&text)),
            Event::InlineMath(text) => format!("${text}$"),
            Event::DisplayMath(text) => format!("\\[{text}\\]"),
            Event::Start(Tag::TableCell) => {
                if std::mem::take(&mut is_first_cell) { "" } else { " & " }.to_owned()
            }
            Event::Start(tag) => {
                is_verbatim = matches!(tag, Tag::CodeBlock(_));
                is_first_cell |= matches!(tag, Tag::TableHead | Tag::TableRow);
                tex.has_lost_pictures |= matches!(tag, Tag::Image { .. });
                opening(&tag)
            }
            Event::End(tag) => {
                is_verbatim = false;
                closing(tag).to_owned()
            }
            Event::SoftBreak | Event::HardBreak => "\n".to_owned(),
            _ => " ".to_owned(),
        };
        tex.body += &piece;
    }
    tex
}

fn opening(tag: &Tag<'_>) -> String {
    match tag {
        Tag::Heading { level: HeadingLevel::H1 | HeadingLevel::H2, .. } => "\\section*{",
        Tag::Heading { .. } => "\\subsection*{",
        Tag::Emphasis => "\\emph{",
        Tag::Strong => "\\textbf{",
        Tag::CodeBlock(_) => "\\begin{verbatim}\n",
        Tag::List(Some(_)) => "\\begin{enumerate}\n",
        Tag::List(None) => "\\begin{itemize}\n",
        Tag::Item => "\\item ",
        Tag::Table(columns) => {
            let letters =
                columns.iter().map(|column| if *column == Alignment::Right { "r|" } else { "l|" });
            return format!("\\begin{{tabular}}{{|{}}}\n\\hline\n", letters.collect::<String>());
        }
        _ => "",
    }
    .to_owned()
}

fn closing(tag: TagEnd) -> &'static str {
    match tag {
        TagEnd::Heading(_) => "}\n\n",
        TagEnd::Emphasis | TagEnd::Strong => "}",
        TagEnd::Paragraph => "\n\n",
        TagEnd::CodeBlock => "\\end{verbatim}\n\n",
        TagEnd::List(true) => "\\end{enumerate}\n\n",
        TagEnd::List(false) => "\\end{itemize}\n\n",
        TagEnd::Item => "\n",
        TagEnd::TableHead | TagEnd::TableRow => " \\\\ \\hline\n",
        TagEnd::Table => "\\end{tabular}\n\n",
        _ => "",
    }
}

pub fn escaped(text: &str) -> String {
    let pieces = text.chars().map(|character| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '[' | ']' => format!("{{{character}}}"),
        _ => character.to_string(),
    });
    pieces.collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_stays_text_in_tex() {
        let tex = super::to_tex(
            "# A & B\n\n50% of `a_i` is $x^2$ \\\\input{x}\n\n| a | b |\n|---|---|\n| 1 | 2 |\n",
        );
        assert_eq!(tex.title.as_deref(), Some("A & B"));
        assert!(
            tex.body.starts_with(r"50\% of \texttt{a\_i} is $x^2$ \textbackslash{}input\{x\}"),
            "{}",
            tex.body
        );
        assert!(tex.body.contains("a & b \\\\ \\hline\n1 & 2 \\\\"));
    }

    #[test]
    fn only_links_to_neighbours_are_dropped() {
        assert_eq!(
            super::standalone("[中文](zh.md), [site](https://a.test)"),
            "中文, [site](https://a.test)"
        );
    }
}
