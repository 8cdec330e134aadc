// Each problem in this folder is one file, which is built four times with this header before it:
// as GENERATOR, VALIDATOR, RIGHT and WRONG. The last has the planted bug.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>
using namespace std;

mt19937 source;
int between(int least, int most) { return least + source() % (most - least + 1); }

void demand(bool holds) {
    if (!holds) exit(3);
}

// A number within bounds, and then exactly `separator`.
int number(int least, int most, char separator) {
    int first = getchar(), value;
    demand(first > ' ' && ungetc(first, stdin) != EOF && scanf("%d", &value) == 1);
    demand(getchar() == separator && least <= value && value <= most);
    return value;
}

vector<int> row(int length, int least, int most) {
    vector<int> values;
    for (int i = 1; i <= length; i++) values.push_back(number(least, most, i < length ? ' ' : '\n'));
    return values;
}

string line_of(const string &letters) {
    string line;
    for (int next; (next = getchar()) != '\n'; line += char(next)) demand(letters.find(char(next)) != string::npos);
    return line;
}

void print_row(const vector<int> &values) {
    for (size_t i = 1; i <= values.size(); i++) printf("%d%c", values[i - 1], i < values.size() ? ' ' : '\n');
}

void generate(int elements);
// Reads strictly, prints the answer, and returns how many elements the input has.
int solve(bool has_bug);

enum Role { GENERATOR, VALIDATOR, RIGHT, WRONG };

int main(int count, char **arguments) {
    if (ROLE == GENERATOR) {
        source.seed(atoi(arguments[1]));
        generate(count > 2 ? atoi(arguments[2]) : 1000);
        return 0;
    }
    const int elements = solve(ROLE == WRONG);
    demand(getchar() == EOF);
    if (ROLE == VALIDATOR) printf("%d\n", elements);
}
