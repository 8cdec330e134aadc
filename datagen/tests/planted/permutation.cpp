// The order of a permutation, modulo a prime. The bug multiplies cycles' lengths that share a factor.
void generate(int n) {
    vector<int> values;
    for (int i = 0; i < n; i++) values.insert(values.begin() + between(0, i), i + 1);
    printf("%d\n", n), print_row(values);
}

int solve(bool has_bug) {
    const int n = number(1, 1000, '\n');
    vector<int> next = row(n, 1, n), seen(n), factors;
    long long order = 1;
    for (int start = 0; start < n; start++) {
        int length = 0, at = start;
        for (; !seen[at]; at = next[at] - 1) seen[at] = 1, length++;
        demand(at == start);
        if (length == 0) continue;
        for (int factor : factors) length /= has_bug ? 1 : __gcd(length, factor);
        factors.push_back(length), order = order * length % 998244353;
    }
    printf("%lld\n", order);
    return n;
}
