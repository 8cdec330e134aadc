// An arrival is dropped if an earlier one cost no more, though it would have less to wait.
// trap: equal-departures-and-arrivals
// expect: 10=WA 11-14=WA 16-17=WA 18-20=WA *=AC
#include <algorithm>
#include <cstdio>
#include <vector>
using namespace std;
struct Leg { int x, y, q; };
struct Stay { int since, cost; };
int n, m, A, B, C, best = 2e9;
vector<Leg> legs[1001];
vector<pair<int, int>> due[1001];
vector<Stay> stays[100001];
int waiting(int t) { return A * t * t + B * t + C; }
int main() {
    scanf("%d %d %d %d %d", &n, &m, &A, &B, &C);
    for (int x, y, p, q; m-- && scanf("%d %d %d %d", &x, &y, &p, &q);) legs[p].push_back({x, y, q});
    stays[1].push_back({0, 0});
    for (int t = 0; t <= 1000; t++) {
        sort(due[t].begin(), due[t].end());
        for (auto d : due[t]) {
            vector<Stay> &here = stays[d.first];
            if (here.empty() || (here.back().since < t && d.second < here.back().cost)) here.push_back({t, d.second}); // the bug
            if (d.first == n) best = min(best, d.second + t);
        }
        for (Leg leg : legs[t]) {
            int cost = 2e9;
            for (Stay s : stays[leg.x]) cost = min(cost, s.cost + waiting(t - s.since));
            if (cost < 2e9) due[leg.q].push_back({leg.y, cost});
        }
    }
    printf("%d\n", best);
}
