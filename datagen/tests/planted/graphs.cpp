// For each of several graphs, whether it has an odd cycle. The bug looks only at vertex 1's part.
// Its elements are vertices and edges.
void generate(int elements) {
    const int cases = (elements + 99) / 100;
    printf("%d\n", cases);
    for (int i = 0; i < cases; i++) {
        const int m = between(35, 45), n = 100 - m;
        printf("%d %d\n", n, m);
        for (int j = 0; j < m; j++) {
            const int u = between(2, n);
            print_row({between(1, u - 1), u});
        }
    }
}

int solve(bool has_bug) {
    int elements = 0;
    for (int cases = number(1, 100, '\n'); cases--;) {
        const int n = number(1, 1000, ' '), m = number(0, 1000, '\n');
        // Vertex v is v on one side, and n + v on the other.
        vector<int> part(2 * n + 1);
        auto root = [&](int v) {
            while (part[v]) v = part[v];
            return v;
        };
        for (int i = 0; i < m; i++) {
            const int u = number(1, n, ' '), v = number(u + 1, n, '\n');
            for (int side : {0, n})
                if (root(u + side) != root(v + n - side)) part[root(u + side)] = root(v + n - side);
        }
        bool is_odd = false;
        for (int v = 1; v <= (has_bug ? 1 : n); v++) is_odd |= root(v) == root(v + n);
        puts(is_odd ? "YES" : "NO"), elements += n + m;
    }
    return elements;
}
