// `1 l r x` adds to a range, and `2 l r` asks for its largest. The bug is in the segment tree: a
// second addition to a node replaces the one that waits there. Its elements are values and queries.
void generate(int elements) {
    const int n = (elements + 1) / 2;
    vector<int> values(n);
    for (int &value : values) value = between(1, 1000000);
    printf("%d %d\n", n, n), print_row(values);
    for (int i = 0; i < n; i++) {
        const int l = between(1, n), r = between(l, n);
        print_row(between(0, 1) ? vector<int>{1, l, r, between(1, 1000)} : vector<int>{2, l, r});
    }
}

int largest[4096], waiting[4096];

void add_to(int node, int x, bool has_bug) { largest[node] += x, waiting[node] = has_bug ? x : waiting[node] + x; }

int visit(int node, int from, int to, int l, int r, int x, bool has_bug) {
    if (r < from || to < l) return 0;
    if (l <= from && to <= r) {
        if (x) add_to(node, x, has_bug);
        return largest[node];
    }
    for (int child : {2 * node, 2 * node + 1}) add_to(child, waiting[node], false);
    waiting[node] = 0;
    const int middle = (from + to) / 2, left = visit(2 * node, from, middle, l, r, x, has_bug);
    const int right = visit(2 * node + 1, middle + 1, to, l, r, x, has_bug);
    largest[node] = max(largest[2 * node], largest[2 * node + 1]);
    return max(left, right);
}

int solve(bool has_bug) {
    const int n = number(1, 1000, ' '), q = number(1, 1000, '\n');
    const vector<int> values = row(n, 1, 1000000);
    for (int i = 1; i <= n; i++) visit(1, 1, n, i, i, values[i - 1], false);
    for (int i = 0; i < q; i++) {
        const int kind = number(1, 2, ' '), l = number(1, n, ' '), r = number(l, n, kind == 1 ? ' ' : '\n');
        const int found = visit(1, 1, n, l, r, kind == 1 ? number(1, 1000, '\n') : 0, has_bug);
        if (kind == 2) printf("%d\n", found);
    }
    return n + q;
}
