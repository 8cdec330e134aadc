// The shortest way from 1 to n in a connected graph with no loop or repeated edge. The bug settles a
// vertex when it is first seen. Its elements are vertices and edges.
int cost[1001][1001];

void generate(int elements) {
    const int n = max(4, elements * 3 / 10), m = min(n * (n - 1) / 2, max(n, elements - n));
    printf("%d %d\n", n, m);
    for (int made = 0; made < m;) {
        const int u = made < n - 1 ? made + 2 : between(2, n), v = between(1, u - 1);
        if (!cost[u][v]) print_row({u, v, cost[u][v] = between(1, 100000)}), made++;
    }
}

int solve(bool has_bug) {
    const int n = number(2, 1000, ' '), m = number(1, 1000, '\n'), far = 1e9;
    for (int i = 0; i < m; i++) {
        const int u = number(1, n, ' '), v = number(1, n, ' ');
        demand(u != v && !cost[u][v]);
        cost[u][v] = cost[v][u] = number(1, 100000, '\n');
    }
    vector<int> distance(n + 1, far), is_done(n + 1);
    distance[1] = 0;
    for (int step = 0; step < n; step++) {
        int u = 0;
        for (int v = 1; v <= n; v++) u = !is_done[v] && distance[v] < distance[u] ? v : u;
        demand(u != 0), is_done[u] = 1;
        for (int v = 1; v <= n; v++)
            if (cost[u][v] && (!has_bug || distance[v] == far)) distance[v] = min(distance[v], distance[u] + cost[u][v]);
    }
    printf("%d\n", distance[n]);
    return n + m;
}
