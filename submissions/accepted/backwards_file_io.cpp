// Runs time backwards from station n with a hull of lines, and uses files as at the contest.
// expect: *=AC
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
typedef pair<ll, ll> Line;
const ll INF = 1e18;
ll n, m, A, B, C;
vector<array<int, 3>> into[1001];
vector<pair<int, ll>> outof[1001];
vector<Line> lines[100001];

ll at(Line l, ll t) { return l.first * t + l.second; }

ll onward(int s, ll t) {
    auto &v = lines[s];
    if (v.empty()) return INF;
    int lo = 0, hi = v.size() - 1;
    while (lo < hi) {
        int mid = (lo + hi) / 2;
        if (at(v[mid], t) >= at(v[mid + 1], t)) lo = mid + 1; else hi = mid;
    }
    return at(v[lo], t) + A * t * t - B * t + C;
}

void add(int s, Line c) {
    auto &v = lines[s];
    if (!v.empty() && v.back().first == c.first) c = min(c, v.back()), v.pop_back();
    for (; v.size() > 1; v.pop_back()) {
        Line a = v.end()[-2], b = v.back();
        if ((a.second - b.second) * (c.first - b.first) > (b.second - c.second) * (b.first - a.first)) break;
    }
    v.push_back(c);
}

int main() {
    ifstream in("route.in");
    ofstream out("route.out");
    in >> n >> m >> A >> B >> C;
    for (int x, y, p, q; m-- && in >> x >> y >> p >> q;) into[q].push_back({x, y, p});
    for (ll t = 1000; t >= 0; t--) {
        for (auto e : outof[t]) add(e.first, {-2 * A * t, e.second + A * t * t + B * t});
        for (auto e : into[t]) {
            ll rest = e[1] == n ? t : onward(e[1], t);
            if (rest < INF) outof[e[2]].emplace_back(e[0], rest);
        }
    }
    out << onward(1, 0) << endl;
}
