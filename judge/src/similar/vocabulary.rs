//! The words that belong to a language or its library. Every other name is the contestant's own, and
//! renaming it hides nothing.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::compile::lexer::Syntax;

const TYPES: &str = "int long short char bool boolean float double unsigned signed void auto byte \
    size_t int64_t uint64_t int32_t __int128 __int128_t __int64 String string \
    integer longint int64 qword real extended ansistring longword dword";

/// They change nothing that a reader would call the program.
const IGNORED: &str = "const constexpr static inline register volatile final public private protected \
    std :: new throws Exception IOException";

const KEYWORDS: &str = "if else for while do return break continue switch case default goto struct class \
    sizeof true false operator this main cin cout endl stdin stdout System Math Arrays";
const PASCAL_KEYWORDS: &str = "program var procedure function array of to downto then repeat until div mod \
    begin end and or not readln writeln";
const PYTHON_KEYWORDS: &str = "def elif in not and or lambda import from True False None sys";

const FUNCTIONS: &str = "scanf printf puts getchar putchar gets getline freopen fclose fread \
    memset memcpy strlen strcmp sort stable_sort unique reverse swap min max abs fabs sqrt pow log \
    lower_bound upper_bound next_permutation __gcd rand exit isdigit \
    make_pair push pop top front back push_back pop_back push_front pop_front \
    emplace_back insert erase find count clear size empty begin end length \
    print println Scanner nextInt nextLong nextDouble nextLine \
    range len input split append sum sorted list dict map set readline join \
    read write inc dec fillchar assign reset rewrite close";

const INPUT_AND_OUTPUT: &str = "scanf printf cin cout puts getchar putchar gets getline freopen fclose \
    print println Scanner input read readln write writeln assign reset rewrite close";

fn set_of(words: &'static str) -> HashSet<&'static str> {
    words.split_whitespace().collect()
}

pub fn is_type(word: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| set_of(TYPES));
    ALL.contains(word)
}

pub fn is_ignored(word: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| set_of(IGNORED));
    ALL.contains(word)
}

pub fn is_input_or_output(word: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| set_of(INPUT_AND_OUTPUT));
    ALL.contains(word)
}

pub fn is_keyword(word: &str, syntax: Syntax) -> bool {
    static SETS: LazyLock<[HashSet<&str>; 3]> =
        LazyLock::new(|| [KEYWORDS, PASCAL_KEYWORDS, PYTHON_KEYWORDS].map(set_of));
    let [everywhere, pascal, python] = &*SETS;
    everywhere.contains(word)
        || syntax == Syntax::Pascal && pascal.contains(word)
        || syntax == Syntax::Script && python.contains(word)
}

pub fn is_library_function(word: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| set_of(FUNCTIONS));
    ALL.contains(word)
}
