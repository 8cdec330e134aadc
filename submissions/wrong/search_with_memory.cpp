// Searches on from a station and time only when it gets there more cheaply than before.
// expect: 15=TLE 16-17=TLE 18-20=TLE *=AC|TLE
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
unordered_map<int, ll> seen[100005];
void dfs(int u, int now, ll sum) {
    if (sum + now >= ans) return;
    auto known = seen[u].emplace(now, sum);
    if (!known.second && known.first->second <= sum) return;
    known.first->second = sum;
    if (u == n) ans = sum + now;
    for (Edge e : g[u])
        if (e.p >= now) dfs(e.to, e.q, sum + cost(e.p - now));
}
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    dfs(1, 0, 0);
    printf("%lld\n", ans);
}
