//! The values in a sanitizer's report, so that the report can be told in another language.

/// What the commonest reports say. Stored results hold the sanitizer's own words, and are read when shown.
#[derive(Debug, PartialEq)]
pub enum Operands<'a> {
    /// `signed integer overflow: 2 * 2000000000 cannot be represented in type 'int'`
    Overflow { expression: &'a str, type_name: &'a str },
    /// `index 10 out of bounds for type 'int [4]'`
    Index { index: &'a str, type_name: &'a str },
    /// `shift exponent 40 is too large for 32-bit type 'int'`
    Shift { places: &'a str, type_name: &'a str },
}

impl<'a> Operands<'a> {
    /// `None` for a report of any other form.
    pub fn of(report: &'a str) -> Option<Self> {
        let (words, type_name) = report.strip_suffix('\'')?.split_once(" type '")?;
        let between = |start: &str, end: &str| Some(words.strip_prefix(start)?.split_once(end)?.0);
        if let Some(expression) = between("signed integer overflow: ", " cannot be represented") {
            return Some(Self::Overflow { expression, type_name });
        }
        if let Some(index) = between("index ", " out of bounds") {
            return Some(Self::Index { index, type_name });
        }
        let places = between("shift exponent ", " is too large")?;
        Some(Self::Shift { places, type_name })
    }
}

#[cfg(test)]
mod tests {
    use super::Operands;

    #[test]
    fn the_values_are_read_and_other_reports_are_left_alone() {
        assert_eq!(
            Operands::of(
                "signed integer overflow: -2 * 9 cannot be represented in type 'long int'"
            ),
            Some(Operands::Overflow { expression: "-2 * 9", type_name: "long int" })
        );
        assert_eq!(
            Operands::of("index -1 out of bounds for type 'int [4][5]'"),
            Some(Operands::Index { index: "-1", type_name: "int [4][5]" })
        );
        assert_eq!(
            Operands::of("shift exponent 40 is too large for 32-bit type 'int'"),
            Some(Operands::Shift { places: "40", type_name: "int" })
        );
        assert_eq!(Operands::of("load of null pointer of type 'int'"), None);
        assert_eq!(Operands::of("shift exponent -1 is negative"), None);
    }
}
