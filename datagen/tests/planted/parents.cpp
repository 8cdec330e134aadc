// The largest independent set of a tree, given by each vertex's parent. The bug takes every other level.
void generate(int n) {
    vector<int> parents;
    for (int vertex = 2; vertex <= max(n, 2); vertex++) parents.push_back(between(1, vertex - 1));
    printf("%d\n", max(n, 2)), print_row(parents);
}

int solve(bool has_bug) {
    const int n = number(2, 1000, '\n');
    vector<int> parent(n + 1), is_odd(n + 1), is_taken(n + 1, 1);
    for (int v = 2; v <= n; v++) parent[v] = number(1, v - 1, v < n ? ' ' : '\n'), is_odd[v] = !is_odd[parent[v]];
    for (int v = n; v >= 2; v--) is_taken[parent[v]] &= !is_taken[v];
    const int odd = count(is_odd.begin(), is_odd.end(), 1), best = count(is_taken.begin() + 1, is_taken.end(), 1);
    printf("%d\n", has_bug ? max(odd, n - odd) : best);
    return n;
}
