// For each of several arrays, its number of different values. The bug clears only n marks between cases.
void generate(int elements) {
    const int cases = (elements + 19) / 20;
    printf("%d\n", cases);
    for (int i = 0; i < cases; i++) {
        vector<int> values(i % 2 ? 15 : 25);
        for (int &value : values) value = between(1, 100000);
        printf("%zu\n", values.size()), print_row(values);
    }
}

bool is_marked[100001];

int solve(bool has_bug) {
    int elements = 0;
    for (int cases = number(1, 100, '\n'); cases--;) {
        int n = number(1, 1000, '\n'), different = 0;
        fill_n(is_marked, has_bug ? n + 1 : 100001, false);
        for (int value : row(n, 1, 100000)) different += !is_marked[value], is_marked[value] = true;
        printf("%d\n", different), elements += n;
    }
    return elements;
}
