// The heaviest path in a tree whose vertices have weights. The bug forgets the second deepest branch
// when a deeper one comes after it. Its elements are vertices.
void generate(int n) {
    vector<int> weights(n), names;
    for (int i = 0; i < n; i++) weights[i] = between(1, 100000), names.insert(names.begin() + between(0, i), i + 1);
    printf("%d\n", n), print_row(weights);
    for (int i = 1; i < n; i++) print_row({names[i], names[between(0, i - 1)]});
}

vector<int> weights, neighbours[1001], seen(1001);
int heaviest;

int depth(int vertex, bool has_bug) {
    int first = 0, second = 0;
    seen[vertex] = 1;
    for (int next : neighbours[vertex]) {
        const int below = seen[next] ? 0 : depth(next, has_bug);
        if (below > first) second = has_bug ? second : first, first = below;
        else second = max(second, below);
    }
    heaviest = max(heaviest, first + second + weights[vertex - 1]);
    return first + weights[vertex - 1];
}

int solve(bool has_bug) {
    const int n = number(1, 1000, '\n');
    weights = row(n, 1, 100000);
    for (int i = 1; i < n; i++) {
        const vector<int> ends = row(2, 1, n);
        neighbours[ends[0]].push_back(ends[1]), neighbours[ends[1]].push_back(ends[0]);
    }
    depth(1, has_bug);
    demand(count(seen.begin(), seen.end(), 1) == n);
    printf("%d\n", heaviest);
    return n;
}
