use super::profile::{Kind, Reading};
use crate::compile::lexer::Syntax;

fn structure(source: &str, syntax: Syntax) -> Vec<u64> {
    let features = Reading::of(source, syntax).profile.features.into_iter();
    features.filter(|feature| feature.kind == Kind::Structure).map(|feature| feature.hash).collect()
}

#[test]
#[rustfmt::skip]
fn each_disguise_leaves_the_structure_as_it_was_and_a_real_change_does_not() {
    let in_c = [
        "int main() { for (int i = 1; i <= n; i++) sum += a[i] * 3; printf(\"%d\", sum); }",
        "signed main(){ /* mine */ long long k; k=1; while (m>=k) { max = max + b[k]*3; ++k; } printf(\"%lld\\n\", max); }",
        "#define int long long\n#define rep(x, y) for (int x = 1; x <= y; ++x)\ntypedef int ll;\nint main() { ll unused; rep(j, n) s += a[j] * 3; printf(\"%d\", s); }",
        "int spare(int x) { return spare(x - 1) * 7; }\nint main() { int t = 0; for (int i = 1; i <= n; i++) { s += a[i] * 3; t += i; } if (0) { puts(\"no\"); } printf(\"%d\", s); }",
    ];
    let in_pascal = [
        "begin for i := 1 to n do s := s + a[i] * 3; writeln(s) end.",
        "PROCEDURE Spare; BEGIN x := x * 7 END; BEGIN { mine } K := 1; WHILE K <= M DO BEGIN T := T + B[K] * 3; Inc(K) END; WriteLn(T) END.",
    ];
    let in_python = [
        "for i in range(1, n):\n    s += a[i] * 3\nprint(s)\n",
        "def spare(x):\n    return x * 7\nk = 1  # mine\nwhile k < m:\n    sum = sum + b[k] * 3\n    k += 1\nprint(sum)\n",
    ];
    let in_java = [
        "import java.util.*;\nclass A { public static void main(String[] x) { for (int i = 0; i < n; i++) s += a[i] * 3; System.out.println(s); } }",
        "class B { static long spare(long x) { return x * 7; } public static void main(String[] y) throws Exception { int k = 0; while (k < m) { t += b[k] * 3; k++; } System.out.println(t); } }",
    ];
    for (sources, syntax) in [(&in_c[..], Syntax::C), (&in_pascal, Syntax::Pascal), (&in_python, Syntax::Script), (&in_java, Syntax::C)] {
        let first = structure(sources[0], syntax);
        for source in &sources[1..] {
            assert_eq!(structure(source, syntax), first, "{source}");
        }
        assert_ne!(structure(&sources[0].replace("* 3", "* i"), syntax), first);
    }
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(44),
        failure_persistence: None,
        cases: 2000,
        ..Default::default()
    })]

    #[test]
    fn no_text_causes_a_panic(pieces in proptest::collection::vec(proptest::sample::select(vec![
        "(", ")", "{", "}", "[", "]", ";", ",", "=", "++", ">", "\n", " ", "\"", "'", "if", "for", "0", "x", "int", "甲",
        "\n#define x", "\n#define f(", "f(", "typedef", "def", "in", "range", "procedure", "begin", "end", "to", ":",
    ]), 0..30)) {
        for syntax in [Syntax::C, Syntax::Pascal, Syntax::Script] {
            let source = pieces.join(" ").replace("f (", "f(");
            let lines = source.lines().count() as u32;
            proptest::prop_assert!(Reading::of(&source, syntax).shapes.iter().all(|shape| shape.lines.1 <= lines));
        }
    }
}
