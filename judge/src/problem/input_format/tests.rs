use super::InputFormat;

/// `/` stands for a line break.
fn objection(format: &str, input: &str) -> Option<String> {
    let format = InputFormat::parse(format).unwrap_or_else(|error| panic!("{error}"));
    format.objection(input.replace('/', "\n").as_bytes()).map(|objection| objection.en)
}

/// Each row has a format, a legal input, an illegal one, and the objection to that.
#[test]
#[rustfmt::skip]
fn every_form_accepts_its_inputs_and_names_the_line_the_value_and_the_bound() {
    for (format, legal, illegal, said) in [
        ("n: 1..1e5, m: 1..2*n", "3 6", "3 7", "line 1: m is 7, but must be at most 2*n = 6"),
        ("n, m: -10^9..2.5e1", "-1000000000 25", "-1000000001 1", "n is -1000000001, but must be at least -10^9"),
        ("n：1～9；a【n】：0～1", " 2 \r//0 1 ", "3/0 1", "line 2: the line ends, but a[3] is missing"),
        ("n: 0..9; a[n]: 0..1; k: 1..1", "0/1", "1/0 1/1", "line 2: the line should end before \"1\""),
        ("n: 1..9; repeat n { x: 1..9 }", "2/1/2", "2/1", "line 2: the input ends, but x is missing"),
        ("n: 1..9", "1/", "1//2", "line 3: the input should end before \"2\""),
        ("n: 0..9", "0", "07", "n is \"07\", but must be an integer"),
        ("n: 0..2^64-1", "18446744073709551615", "18446744073709551616", "at most 2^64-1"),
        ("l: 1..9, r: l..9", "3 3", "3 2", "r is 2, but must be at least l = 3"),
        ("n: 2..9; p[i in 2..n]: 1..i-1", "3/1 2", "3/1 3", "p[3] is 3, but must be at most i-1 = 2"),
        ("a[2]: 1..9; i: 1..2, x: 1..a[i]", "3 5/2 5", "3 5/1 5", "at most a[i] = 3"),
        ("n: 1..9; a[n][2]: 0..1", "2/0 1/1 1", "2/0 1 1 1", "line 2: the line should end"),
        ("k: 1..9, repeat k { x: 1..9, y: x..9 }", "2 1 2 3 4", "2 1 2/3 4", "the line ends"),
        ("n: 1..9; p[n]: permutation", "3/2 3 1", "3/2 3 2", "p[3] is 2 again"),
        ("a[3]: sorted 1..9", "1 1 2", "1 3 2", "a[3] is 2, after 3"),
        ("repeat 2 { x: distinct 1..9 }", "1/2", "1/1", "line 2: x is 1 again"),
        ("a[2]: 1..9, a % 2 == 1", "1 3", "1 4", "a[2] is 4, which breaks the condition a % 2 == 1"),
        ("n, m: 1..9, 2 <= n*m <= 10", "2 5", "3 4", "m is 4, which breaks"),
        ("x: real(-1..1, 3), y: 0.0..1.5", "-0.125 1.5", "0.1234 1", "at most 3 decimals"),
        ("x: 0.0..1.5", "1", "1.500001", "x is 1.500001, but must be at most 1.5"),
        ("s: string(1..3, 'a-c-')", "a-c", "abd", "s[3] is \"d\", but must be one of \"abc-\""),
        ("n: 0..9; s: string(n, \"01\"), k: 0..len(s)", "0/0", "2/011 1", "the length of s is 3, but must be n = 2"),
        ("n, m: 1..9; grid(n, m, \".#\") # a maze", "2 2/.#/##", "2 2/.#/#", "line 3: the length of row is 1"),
        ("op: \"add\" | \"del\", d: -1 | 1", "del -1", "mul 1", "op is \"mul\", but must be \"add\" or \"del\""),
        ("repeat 2 { one of { 1, x: 1..9; \"Q\" } }", "1 5/Q", "1 5/2", "line 2: the next word is \"2\", but must be \"1\" or \"Q\""),
        ("repeat 1..2 until end { a: 1..9 }", "1/2", "1/2/3", "the number of repeats is 3"),
        ("repeat until \"0 0\" { a, b: 0..9 }", "0 1/0 0", "0 1", "the input ends"),
        ("T: 1..9; repeat T { n: 1..9 }; sum(n) <= 9", "2/4/5", "2/5/5", "line 3: the sum of n is 10, but must be at most 9"),
        ("T: 1..9; repeat T { n: 1..9; sum(n) <= 9 }", "2/4/5", "2/5/5", "the sum of n is 10"),
        ("repeat 2 { m: 1..9; a[2]: 0..9; sum(a) == m }", "3/1 2/4/4 0", "3/1 2/4/1 2", "line 4: the sum of a is 3, but must be m = 4"),
        ("repeat 2 { s: string(1..3, 'a') }; sum(s) <= 4", "aaa/a", "aaa/aa", "the sum of s is 5"),
        ("n: 1..9; tree(n), w: 1..9", "3/1 2 5/3 2 5", "3/1 2 5/2 1 5", "line 3: the edge 2 1 closes a cycle"),
        ("n: 1..9; tree(0..n-1, directed)", "3/0 2/2 1", "3/0 2/1 2", "vertex 2 has two parents"),
        ("n: 1..9; parents(n)", "3/3 1", "3/3 2", "closes a cycle"),
        ("n: 1..9; parents(n), w: 1..9", "3/1 7/1 7", "3/2 7/1 7", "line 2: vertex 2 is joined to itself"),
        ("n: 1..9; x: 1..9, children(n)", "2/5 0 2/5 0 0", "2/5 0 0/5 0 0", "not connected"),
        ("n: 1..9; child_lists(n)", "3/2 2 3/0/0", "3/1 2/1 1/0", "the root 1 has a parent"),
        ("n, m: 1..9; graph(n, m, simple)", "3 2/1 2/1 3", "3 2/1 2/2 1", "the edge 2 1 comes twice"),
        ("n, m: 1..9; graph(n, m, simple, directed)", "2 2/1 2/2 1", "2 1/2 2", "joined to itself"),
        ("n, m: 1..9; graph(n, m, connected), u <= v", "2 2/1 1/1 2", "3 1/1 2", "nothing joins vertex 3"),
        ("n, m: 1..9; graph(n, m, acyclic)", "3 3/1 2/1 2/2 3", "3 3/1 2/2 3/3 1", "a cycle leads to vertex 1"),
    ] {
        assert_eq!(objection(format, legal), None, "{format}");
        let objection = objection(format, illegal).unwrap_or_default();
        assert!(objection.contains(said), "{format}: {objection}");
    }
}

/// `@` marks where the caret must point.
#[test]
fn a_mistake_gets_a_caret_and_an_example_in_both_languages() {
    for (marked, said) in [
        ("@", "at least one value"),
        ("n: 1..9; a[@m]: 1..9", "m has no value yet"),
        ("1 <= @n <= 9", "n has no value yet"),
        ("n: 1..9 @m: 1..9", "expected `,`"),
        ("n: 1..2@n", "expected `,`"),
        ("n: @9..1", "range is empty"),
        ("n: 1..@1e99", "at most 1e27"),
        ("n: 1..@1/0", "divides by zero"),
        ("n: 1..@", "a number or a name"),
        ("n: 1..9; a[n@: 1..9", "expected `]`"),
        ("n: 1..9; repeat n { x: 1..9@", "expected `}`"),
        ("n: 1..9 @}", "nothing more"),
        ("a[2]: 1..9; x: 1..@a", "many values"),
        ("x: 0.5..1; a[@x]: 1..9", "whole number"),
        ("x: @distinct 1..9", "several values"),
        ("s: string(3, @a-z)", "letters in quotes"),
        ("s: string(3, @\"a-z)", "never closed"),
        ("one of { 1, x: 1..9; @1, y: 1..9 }", "its own number"),
        ("repeat until end { x: 1..9 }; @y: 1..9", "nothing can follow"),
        ("n: 1..9; repeat 2 { x: 1..9, @n > 1 }", "its own block"),
        ("n: 1..9; @sum(n) <= 5", "only one value"),
        ("n, m: 1..9; graph(n, m, @planar)", "expected `simple`"),
        ("n: 1..9; tree(n), @tree(n)", "line of its own"),
        ("n: 1..9 @$", "no meaning"),
    ] {
        let error = InputFormat::parse(&marked.replace('@', "")).expect_err(marked);
        let caret = format!("\n    {}^\n", " ".repeat(marked.find('@').unwrap()));
        assert!(error.en.contains(said) && error.en.contains(&caret), "{marked}: {error}");
        assert!(error.zh.contains(&format!("{caret}例如：")), "{marked}: {}", error.zh);
        let (_, example) = error.en.split_once("for example: ").unwrap();
        InputFormat::parse(&format!("n, q: 1..9; {example}")).unwrap();
    }
}

#[test]
fn a_format_that_asks_for_too_much_is_refused_unless_a_sum_or_a_product_bounds_it() {
    for (format, fits) in [
        ("n: 1..1e7; a[n]: 1..1e9", true),
        ("n: 1..1e9; a[n]: 1..9", false),
        ("n: 1..1e18; repeat n { repeat n { repeat n { x: 1..9 } } }", false),
        ("n: 1..60; a[2^n]: 1..9", false),
        ("T: 1..1e4; repeat T { n: 1..2e5; a[n]: 1..1e9 }", false),
        ("T: 1..1e4; repeat T { n: 1..2e5; a[n]: 1..1e9 }; sum(n) <= 2e5", true),
        ("n, m: 1..1e6; grid(n, m, '.#')", false),
        ("n, m: 1..1e6, n * m <= 1e6; grid(n, m, '.#')", true),
        ("n: 1..1e6; child_lists(n)", true),
        ("n: 1..1e9, m: 1..9; graph(n, m, simple)", true),
        ("n: 1..1e9, m: 1..9; graph(n, m, acyclic)", false),
    ] {
        let result = InputFormat::parse(format).unwrap().ensure_within_limits();
        assert_eq!(result.is_ok(), fits, "{format}");
    }
}

#[test]
fn constraints_narrow_every_field_of_their_name() {
    let format = InputFormat::parse("n: 1..1e6, m: 1..1e6; s: string(1..9, 'a')").unwrap();
    let narrowed =
        |table: &str| format.narrowed(&toml::Value::Table(table.parse().unwrap()), false);
    let narrow = narrowed("n.max = 1e3\nm = 'n-1'\ns.min = 2").unwrap();
    assert_eq!(narrow.objection(b"1000 999\naa"), None);
    for (input, said) in
        [("1001 1000\naa", "at most 1000"), ("5 3\naa", "n-1 = 4"), ("2 1\na", "at least 2")]
    {
        assert!(narrow.objection(input.as_bytes()).unwrap().en.contains(said), "{input}");
    }
    for table in ["k.max = 5", "n.most = 5", "n.min = 1e7", "n.max = 1.5", "n = 'm'", "n = true"] {
        assert!(narrowed(table).is_err(), "{table}");
    }
}

proptest::proptest! {
    #![proptest_config(proptest::prelude::ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(41),
        failure_persistence: None,
        ..proptest::prelude::ProptestConfig::with_cases(3000)
    })]

    #[test]
    fn no_format_and_no_input_panics(
        format in r#"n: -?[0-2]\.\.(3|1e27);( ?(n|a|i in|0|1|2\^|-|/|\*|\.\.|:|: 0\.\.n|,|;|\[n\]|\[|\]|\(|\)|\{|\}|repeat n \{|until end|one of \{|tree\(n\)|children\(n\)|graph\(n,n,acyclic\)|string\(n,'01'\)|sum\(a\)|<=|distinct|0\.5|好)){0,9}"#,
        input in "([0-3] |-1 |01 |\n|\n|0\\.5 |好){0,12}",
    ) {
        if let Ok(format) = InputFormat::parse(&format) {
            let _ = format.ensure_within_limits();
            let _ = format.objection(input.as_bytes());
        }
    }
}
