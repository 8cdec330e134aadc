// Dijkstra over pairs of station and time, which stops on reaching station n.
// expect: 15=TLE 16-17=TLE 18-20=TLE *=AC
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
map<int, ll> dist[100005];
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    set<tuple<ll, int, int>> open{make_tuple(0, 1, 0)};
    while (!open.empty() && get<0>(*open.begin()) < ans) {
        ll sum, u, now;
        tie(sum, u, now) = *open.begin();
        open.erase(open.begin());
        if (u == n) ans = min(ans, sum + now);
        for (Edge e : g[u]) {
            if (e.p < now) continue;
            ll next = sum + cost(e.p - now), &old = dist[e.to].emplace(e.q, 1e18).first->second;
            if (next < old) open.erase(make_tuple(old, e.to, e.q)), open.emplace(old = next, e.to, e.q);
        }
    }
    printf("%lld\n", ans);
}
