//! Telling UTF-8 from GBK, where nothing marks either.

use std::borrow::Cow;

use encoding_rs::GB18030;

/// Signs and letters that stand alone in real text. In GBK their bytes are rare characters.
const LONE_SIGNS: &str = "°±×÷²³¹µ©®§«»¼¾αβγεθμΣΩΔ";
/// The bytes of these are common characters, so they count only beside a letter, a digit or a space.
const JOINING_SIGNS: &str = "·¥£½λδ";

/// Decodes text that has no byte-order mark, as UTF-8 or as GBK.
pub fn decode_unmarked(bytes: &[u8]) -> Cow<'_, str> {
    if is_gbk(bytes) {
        GB18030.decode_without_bom_handling(bytes).0
    } else {
        String::from_utf8_lossy(bytes)
    }
}

/// Whether the bytes make more sense as GBK than as UTF-8.
pub fn is_gbk(bytes: &[u8]) -> bool {
    if let Ok(utf8) = str::from_utf8(bytes) {
        return !bytes.is_ascii() && means_more_as_gbk(utf8);
    }
    let utf8 = String::from_utf8_lossy(bytes);
    let damage = |text: &str| text.matches(char::REPLACEMENT_CHARACTER).count();
    // GBK hardly ever looks like UTF-8's three-byte characters, so many of them mean damaged UTF-8.
    let chinese = utf8.chars().filter(|c| ('一'..='鿿').contains(c)).count();
    chinese <= 2 * damage(&utf8)
        && damage(&GB18030.decode_without_bom_handling(bytes).0) < damage(&utf8)
}

/// Some GBK is also valid UTF-8: the name 谢伟 reads as `лΰ`. That holds for 930 common characters.
/// Such text is taken for GBK if all of it could be, and as UTF-8 some of it is gibberish.
fn means_more_as_gbk(utf8: &str) -> bool {
    let is_also_hanzi = |c: char| matches!(c.encode_utf8(&mut [0; 4]).as_bytes(), [_, 0xa1..=0xbf]);
    if !utf8.chars().all(|c| c.is_ascii() || is_also_hanzi(c)) {
        return false;
    }
    let characters: Vec<char> = ['\n'].into_iter().chain(utf8.chars()).chain(['\n']).collect();
    // The runs alternate between ASCII and other characters, and begin and end with ASCII.
    let runs: Vec<&[char]> = characters.chunk_by(|a, b| a.is_ascii() == b.is_ascii()).collect();
    let mut foreign = runs.windows(3).step_by(2);
    foreign.any(|runs| !is_meaningful(runs[1], [runs[0][runs[0].len() - 1], runs[2][0]]))
}

/// Whether a run of non-ASCII characters is something that people write between these two
/// neighbours: a sign as in `90°`, an accent as in `José`, or a Russian or Greek word.
fn is_meaningful(run: &[char], around: [char; 2]) -> bool {
    let is_latin = |c: &char| c.is_alphabetic() && matches!(c, 'à'..='ž' | 'ơ'..='ư');
    let is_word_of = |small: std::ops::RangeInclusive<char>| run.iter().all(|c| small.contains(c));
    match run {
        _ if run.iter().all(|c| LONE_SIGNS.contains(*c)) => {
            run.len() == 1 || around[0].is_alphanumeric()
        }
        [sign] if JOINING_SIGNS.contains(*sign) => {
            around.iter().any(|c| c.is_alphanumeric() || *c == ' ')
        }
        [_] | [_, _] => run.iter().all(is_latin) && around.iter().any(char::is_ascii_alphabetic),
        _ => is_word_of('а'..='п') || is_word_of('ά'..='ο'),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_text_is_read_as_what_it_would_mean() {
        for chinese in
            ["S-01,谢伟", "S-02,毛毛", "puts(\"位\");", "路", "陆,2", "叶茂", "1,钱", "未知", "小"]
        {
            assert_eq!(decode_unmarked(&GB18030.encode(chinese).0), chinese);
        }
        for text in [
            "José,Müller",
            "90°",
            "2³²",
            "2×3",
            "O(α(n))",
            "a·b",
            "лампа",
            "Иван",
            "回家",
            "π",
            "é中",
        ] {
            assert_eq!(decode_unmarked(text.as_bytes()), text);
        }
    }
}
