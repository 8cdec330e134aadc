// Dijkstra over stations and times, which queues no dead end and stops once its cost passes the best answer.
// expect: 15=AC|TLE 16-17=TLE|MLE 18-20=TLE|MLE *=AC
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, state; };
vector<Edge> g[100005];
vector<pair<int, int>> states{{1, 0}};
ll n, m, A, B, C, ans = 1e18, dist[200005];
ll cost(ll t) { return A * t * t + B * t + C; }
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    map<pair<int, int>, int> numbers;
    for (int i = 0, x, y, p, q; i < m; i++) {
        scanf("%d%d%d%d", &x, &y, &p, &q);
        int &state = numbers[{y, q}];
        if (!state) state = states.size(), states.push_back({y, q}), dist[state] = 1e18;
        g[x].push_back({y, p, q, state});
    }
    for (int i = 1; i <= n; i++) sort(g[i].begin(), g[i].end(), [](Edge a, Edge b) { return a.p < b.p; });
    priority_queue<pair<ll, int>> heap;
    for (heap.push({0, 0}); !heap.empty() && -heap.top().first <= ans;) {
        ll sum = -heap.top().first;
        int state = heap.top().second, u = states[state].first, now = states[state].second;
        heap.pop();
        if (sum > dist[state]) continue;
        auto e = lower_bound(g[u].begin(), g[u].end(), now, [](Edge a, int t) { return a.p < t; });
        for (; e != g[u].end(); ++e) {
            ll next = sum + cost(e->p - now);
            if (next >= ans) break;
            if (e->to == n) ans = min(ans, next + e->q);
            bool leads_on = !g[e->to].empty() && g[e->to].back().p >= e->q;
            if (leads_on && next < dist[e->state]) heap.push({-(dist[e->state] = next), e->state});
        }
    }
    printf("%lld\n", ans);
}
