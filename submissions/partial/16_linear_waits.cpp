// Points 3-10 and 15-17: A = 0, so each station needs only the least cost - B * time of its arrivals.
// expect: 1-2=WA 11-14=WA 18-20=WA *=AC
#include <bits/stdc++.h>
using namespace std;
using ll = long long;
int main() {
    ios::sync_with_stdio(false);
    ll n, m, A, B, C, best = 1e18;
    cin >> n >> m >> A >> B >> C;
    vector<tuple<int, bool, int, int>> events;
    for (int i = 0, x, y, p, q; i < m; i++) {
        cin >> x >> y >> p >> q;
        events.emplace_back(p, true, x, i);
        events.emplace_back(q, false, y, i);
    }
    sort(events.begin(), events.end());
    vector<ll> least(n + 1, 1e18), f(m);
    least[1] = 0;
    for (auto &event : events) {
        int t, s, i;
        bool leaves;
        tie(t, leaves, s, i) = event;
        if (leaves) f[i] = least[s] + B * t + C;
        else least[s] = min(least[s], f[i] - B * t);
        if (!leaves && s == n) best = min(best, f[i] + t);
    }
    cout << best << endl;
}
