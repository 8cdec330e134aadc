// Dijkstra over trains, which skips a station and time that it has seen and stops as early as it can.
// expect: 15=AC|TLE 16-17=TLE|MLE 18-20=TLE|MLE *=AC
#include <bits/stdc++.h>
using namespace std;
struct Edge { int p, id; };
vector<Edge> g[100005];
int n, m, A, B, C, ans = 2e9, d[200005], y[200005], q[200005];
bitset<1001> seen[100005];
int main() {
    scanf("%d%d%d%d%d", &n, &m, &A, &B, &C);
    for (int i = 1, x, p; i <= m; i++) scanf("%d%d%d%d", &x, y + i, &p, q + i), g[x].push_back({p, i}), d[i] = 2e9;
    for (int i = 1; i <= n; i++) sort(g[i].begin(), g[i].end(), [](Edge a, Edge b) { return a.p > b.p; });
    priority_queue<pair<int, int>> open;
    y[0] = 1, open.push({0, 0});
    while (!open.empty() && -open.top().first < ans) {
        int sum = -open.top().first, u = open.top().second;
        open.pop();
        if (seen[y[u]][q[u]]) continue;
        seen[y[u]][q[u]] = true;
        if (y[u] == n) ans = min(ans, sum + q[u]);
        for (Edge e : g[y[u]]) {
            int w = e.p - q[u], next = sum + A * w * w + B * w + C;
            if (w < 0) break;
            if (next < d[e.id]) open.push({-(d[e.id] = next), e.id});
        }
    }
    printf("%d\n", ans);
}
