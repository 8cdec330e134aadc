// Compares token by token, in the testlib convention: checker INPUT OUTPUT ANSWER.
// A TOLERANCE below 0 compares numbers as text. With BY_LINE, each token must be on its line.
// AS_DIFF ignores blank lines, but each token must start a line, indented or not, where the answer's does.
#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>

struct Reader {
    std::FILE *file;
    long line;
    // What came before the last token: 0 for blanks on its line, 1 for a line break, 2 for an indent.
    int start;
    bool has_begun;

    // Empty at the end.
    std::string token() {
        int next = std::getc(file);
        start = has_begun ? 0 : 1;
        has_begun = true;
        for (; std::isspace(next); next = std::getc(file)) {
            line += next == '\n';
            start = next == '\n' ? 1 : start == 0 ? 0 : 2;
        }
        std::string text;
        for (; next != EOF && !std::isspace(next); next = std::getc(file)) text += char(next);
        std::ungetc(next, file);
        return text;
    }
};

// NaN for anything but a finite decimal number.
double number(const std::string &text) {
    char *end;
    const double value = std::strtod(text.c_str(), &end);
    const bool is_decimal = !text.empty() && text.find_first_not_of("0123456789+-.eE") == std::string::npos;
    return is_decimal && *end == 0 && std::isfinite(value) ? value : NAN;
}

// The sign and digits of a whole number such as -012.00; empty for anything else.
std::string integer(const std::string &text) {
    const size_t start = text[0] == '-' || text[0] == '+', dot = std::min(text.find('.'), text.size());
    if (dot <= start || text.find_first_not_of("0123456789", start) < dot || text.find_first_not_of('0', dot + 1) != std::string::npos) return "";
    const size_t first = text.find_first_not_of('0', start);
    return first >= dot ? "0" : (text[0] == '-' ? "-" : "") + text.substr(first, dot - first);
}

bool agree(const std::string &got, const std::string &expected) {
    if (got == expected) return true;
    if (EXACT_INTEGERS && expected.find('.') == std::string::npos && !integer(expected).empty()) return integer(got) == integer(expected);
    const double size = std::fabs(number(expected)), scale = ABSOLUTE_ONLY ? 1 : std::max(1.0, size);
    return std::fabs(number(got) - number(expected)) / scale <= TOLERANCE + 2.3e-16 * std::max(4.0, size / scale);
}

int main(int count, char **paths) {
    Reader output = {count > 3 ? std::fopen(paths[2], "r") : 0, 1, 0, false}, answer = {count > 3 ? std::fopen(paths[3], "r") : 0, 1, 0, false};
    if (!output.file || !answer.file) return std::fputs("FAIL cannot open the files\n", stderr), 3;
    for (;;) {
        const std::string got = output.token(), expected = answer.token();
        if (got.empty() && expected.empty()) return std::fputs("ok right\n", stderr), 0;
        if (!agree(got, expected) || (BY_LINE && output.line != answer.line) || (AS_DIFF && output.start != answer.start))
            return std::fprintf(stderr, "wrong answer on line %ld\n", answer.line), 1;
    }
}
