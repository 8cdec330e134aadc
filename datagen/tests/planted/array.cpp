// The longest rising subsequence. The bug lets equal values follow each other.
void generate(int n) {
    vector<int> values(n);
    for (int &value : values) value = between(1, 500);
    printf("%d\n", n), print_row(values);
}

int solve(bool has_bug) {
    const int n = number(1, 1000, '\n');
    vector<int> tails;
    for (int value : row(n, 1, 500)) {
        auto place = lower_bound(tails.begin(), tails.end(), value + has_bug);
        if (place == tails.end()) tails.push_back(value);
        else *place = value;
    }
    printf("%zu\n", tails.size());
    return n;
}
