// Dijkstra over a table of stations by times, with a heap that keeps stale entries.
// expect: 15=AC|TLE 16-17=TLE|MLE 18-20=TLE|MLE *=AC
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
int dist[100005][1001]; // one more than the cost, so that 0 means unseen
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    priority_queue<pair<int, int>> heap;
    for (heap.push({-(dist[1][0] = 1), 1001}); !heap.empty();) {
        int sum = -heap.top().first, u = heap.top().second / 1001, now = heap.top().second % 1001;
        heap.pop();
        if (sum > ans) break;
        if (sum > dist[u][now]) continue;
        if (u == n) ans = min(ans, sum - 1LL + now);
        for (Edge e : g[u]) {
            if (e.p < now) continue;
            int next = sum + cost(e.p - now), &old = dist[e.to][e.q];
            if (!old || next < old) heap.push({-(old = next), e.to * 1001 + e.q});
        }
    }
    printf("%lld\n", ans);
}
