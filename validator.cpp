// The strict check of an input, for judges that have none of our tools. It reads standard input, and
// exits with 42 if that is valid and with 43 if not.
//
// Its arguments are the `constraints` of problem.toml, such as `n.max=100 m=n-1 A=0 trains=x<y`.
// All of them must hold.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace {

struct Train {
    long long from, to, departs, arrives;
};

std::vector<std::string> constraints;
long long line = 1;

[[noreturn]] void refuse(const std::string &cause) {
    std::fprintf(stderr, "line %lld: %s\n", line, cause.c_str());
    std::exit(43);
}

bool demands(const std::string &constraint) {
    return std::find(constraints.begin(), constraints.end(), constraint) != constraints.end();
}

// Digits without a sign or a leading zero, and then exactly `separator`.
long long read_number(const std::string &name, char separator) {
    std::string digits;
    int next = std::getchar();
    for (; next >= '0' && next <= '9' && digits.size() < 10; next = std::getchar()) digits += char(next);
    if (digits.empty() || (digits[0] == '0' && digits.size() > 1) || next != separator)
        refuse(name + " should be a plain number, followed by one space or by the line's end");
    return std::stoll(digits);
}

void check_bounds(const std::string &name, long long value) {
    for (const std::string &constraint : constraints) {
        const size_t sign = constraint.find('=');
        const std::string key = constraint.substr(0, sign);
        const bool is_lower = key == name || key == name + ".min", is_upper = key == name || key == name + ".max";
        if ((!is_lower && !is_upper) || constraint == "m=n-1") continue;
        const long long bound = std::stoll(constraint.substr(sign + 1));
        if ((is_lower && value < bound) || (is_upper && value > bound))
            refuse(name + " = " + std::to_string(value) + " breaks " + constraint);
    }
}

long long read_bounded(const std::string &name, char separator) {
    const long long value = read_number(name, separator);
    check_bounds(name, value);
    return value;
}

bool has_route(std::vector<Train> trains, long long stations) {
    std::sort(trains.begin(), trains.end(), [](const Train &a, const Train &b) { return a.departs < b.departs; });
    const long long never = 1LL << 60;
    std::vector<long long> earliest(stations + 1, never);
    earliest[1] = 0;
    for (const Train &train : trains)
        if (earliest[train.from] <= train.departs) earliest[train.to] = std::min(earliest[train.to], train.arrives);
    return earliest[stations] != never;
}

}  // namespace

int main(int count, char **arguments) {
    constraints.assign(arguments + 1, arguments + count);
    constraints.insert(constraints.end(), {"n.min=2", "n.max=5000000", "m.min=1"});
    const long long n = read_bounded("n", ' '), m = read_bounded("m", ' ');
    read_bounded("A", ' '), read_bounded("B", ' '), read_bounded("C", '\n');
    if (demands("m=n-1") && m != n - 1) refuse("m must be n - 1");

    const bool goes_forward = demands("trains=x<y"), goes_to_next = demands("trains=y=x+1");
    std::vector<Train> trains;
    long long last_arrival = 0;
    for (line = 2; line < m + 2; line++) {
        const Train train = {read_number("x", ' '), read_number("y", ' '), read_number("p", ' '), read_number("q", '\n')};
        if (std::min(train.from, train.to) < 1 || std::max(train.from, train.to) > n || train.from == train.to)
            refuse("x and y must be different stations");
        if (train.departs >= train.arrives) refuse("p must be less than q");
        if (goes_forward && train.from > train.to) refuse("x must be less than y");
        if (goes_to_next && train.to != train.from + 1) refuse("y must be x + 1");
        if (train.arrives > last_arrival) check_bounds("q", last_arrival = train.arrives);
        trains.push_back(train);
    }
    if (std::getchar() != EOF) refuse("the input goes on after its m trains");
    if (!has_route(trains, n)) refuse("no route leads from station 1 to station n");
    return 42;
}
