// A queue of trains, each relaxed against all that leave where it arrives.
// expect: 15=TLE 16-17=TLE 18-20=TLE *=AC
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
struct Edge { int to, p, q, id; };
vector<Edge> g[100005];
ll n, m, A, B, C, ans = 1e18;
ll cost(ll t) { return A * t * t + B * t + C; }
ll d[200005];
bool queued[200005];
int main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1, x, y, p, q; i <= m; i++) scanf("%d%d%d%d", &x, &y, &p, &q), g[x].push_back({y, p, q, i});
    fill(d + 1, d + m + 1, 1e18);
    queue<Edge> todo;
    for (todo.push({1, 0, 0, 0}); !todo.empty(); todo.pop()) {
        Edge a = todo.front();
        queued[a.id] = false;
        if (a.to == n) ans = min(ans, d[a.id] + a.q);
        for (Edge b : g[a.to])
            if (b.p >= a.q && d[a.id] + cost(b.p - a.q) < d[b.id]) {
                d[b.id] = d[a.id] + cost(b.p - a.q);
                if (!exchange(queued[b.id], true)) todo.push(b);
            }
    }
    printf("%lld\n", ans);
}
