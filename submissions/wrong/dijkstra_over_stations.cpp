// Dijkstra with one label for each station, which forgets that the time of arrival matters.
// expect: 1-2=AC *=WA
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
bool done[100005];
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    priority_queue<array<ll, 3>> heap;
    for (heap.push({0, 1, 0}); !heap.empty();) {
        ll sum = -heap.top()[0], u = heap.top()[1], now = heap.top()[2];
        heap.pop();
        if (u == n) ans = min(ans, sum + now);
        if (exchange(done[u], true)) continue;
        for (Edge e : g[u])
            if (e.p >= now) heap.push({-sum - cost(e.p - now), e.to, e.q});
    }
    printf("%lld\n", ans);
}
