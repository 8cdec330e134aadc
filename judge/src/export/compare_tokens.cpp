// Compares token by token, in the testlib convention: checker INPUT OUTPUT ANSWER.
// A TOLERANCE below 0 compares numbers as text. With BY_LINE, each token must be on its line.
#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>

struct Reader {
    std::FILE *file;
    long line;

    // Empty at the end.
    std::string token() {
        int next = std::getc(file);
        for (; std::isspace(next); next = std::getc(file)) line += next == '\n';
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

int main(int count, char **paths) {
    Reader output = {count > 3 ? std::fopen(paths[2], "r") : 0, 1}, answer = {count > 3 ? std::fopen(paths[3], "r") : 0, 1};
    if (!output.file || !answer.file) return std::fputs("FAIL cannot open the files\n", stderr), 3;
    for (;;) {
        const std::string got = output.token(), expected = answer.token();
        if (got.empty() && expected.empty()) return std::fputs("ok right\n", stderr), 0;
        const double error = std::fabs(number(got) - number(expected)) / std::max(1.0, std::fabs(number(expected)));
        if ((got != expected && !(error <= TOLERANCE + 1e-15)) || (BY_LINE && output.line != answer.line))
            return std::fprintf(stderr, "wrong answer on line %ld\n", answer.line), 1;
    }
}
