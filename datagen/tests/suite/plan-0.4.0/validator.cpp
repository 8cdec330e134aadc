// Reads an input strictly, and exits with 0 if it is valid. One written with testlib.h fits here too.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

int line = 1;

[[noreturn]] void refuse(const std::string &cause) {
    std::fprintf(stderr, "line %d: %s\n", line, cause.c_str());
    std::exit(3);
}

// A whole number as printf writes it, and then exactly `separator`.
long long read_number(const std::string &name, long long least, long long most, char separator) {
    std::string text;
    int next = std::getchar();
    for (; (next == '-' || (next >= '0' && next <= '9')) && text.size() < 18; next = std::getchar()) text += char(next);
    const long long value = std::atoll(text.c_str());
    if (text != std::to_string(value) || next != separator)
        refuse(name + " should be a plain number, followed by " + (separator == ' ' ? "one space" : "the line's end"));
    if (value < least || value > most)
        refuse(name + " = " + text + ", but it must be from " + std::to_string(least) + " to " + std::to_string(most));
    line += separator == '\n';
    return value;
}

int main(int count, char **arguments) {
    long long most = 200000, bound;
    for (int i = 1; i < count; i++)
        if (std::sscanf(arguments[i], "n.max=%lld", &bound) == 1) most = std::min(most, bound);

    const long long n = read_number("n", 1, most, '\n');
    for (long long i = 1; i <= n; i++) read_number("a", -1000000000, 1000000000, i < n ? ' ' : '\n');
    if (std::getchar() != EOF) refuse("the input goes on after its n numbers");
}
