// Tries short waits first, and gives a route up once it costs more than the best so far.
// expect: 1-2=AC 15=TLE 16-17=TLE 18-20=TLE *=AC|TLE
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
void dfs(int u, int now, ll sum) {
    if (u == n) { ans = min(ans, sum + now); return; }
    auto e = partition_point(g[u].begin(), g[u].end(), [&](Edge a) { return a.p < now; });
    for (; e != g[u].end() && sum + cost(e->p - now) + e->p < ans; ++e) dfs(e->to, e->q, sum + cost(e->p - now));
}
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    for (auto &out : g) sort(out.begin(), out.end(), [](Edge a, Edge b) { return a.p < b.p; });
    dfs(1, 0, 0);
    printf("%lld\n", ans);
}
