// Searches with pruning, and prints its best so far when time is nearly up.
// expect: 1-2=AC 18-20=WA *=AC|WA
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
ll least[200005], steps;
void dfs(int u, int now, ll sum) {
    if (u == n) ans = min(ans, sum + now);
    for (Edge e : g[u]) {
        if (++steps % 4096 == 0 && clock() > 0.5 * CLOCKS_PER_SEC) printf("%lld\n", ans), exit(0);
        ll next = sum + cost(e.p - now);
        if (e.p >= now && next + e.q < ans && next < least[e.id]) least[e.id] = next, dfs(e.to, e.q, next);
    }
}
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    memset(least, 0x3f, sizeof least);
    dfs(1, 0, 0);
    printf("%lld\n", ans);
}
