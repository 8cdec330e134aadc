// Points 3-9: each train costs C and goes forward, so count trains in a small table, station by station.
// expect: 3-4=AC 5-8=AC 9=AC *=WA
#include <algorithm>
#include <cstdio>
#include <vector>
using namespace std;
struct Train { int y, p, q; };
vector<Train> from[2001];
int main() {
    int n, m, C;
    scanf("%d%d%*d%*d%d", &n, &m, &C);
    if (n > 2000) return puts("0"), 0;
    for (int x, y, p, q; m-- && scanf("%d%d%d%d", &x, &y, &p, &q);) from[x].push_back({y, p, q});
    vector<vector<int>> fewest(n + 1, vector<int>(1001, 5000));
    fewest[1][0] = 0;
    for (int x = 1; x < n; x++) {
        for (int t = 1; t <= 1000; t++) fewest[x][t] = min(fewest[x][t], fewest[x][t - 1]);
        for (Train e : from[x]) fewest[e.y][e.q] = min(fewest[e.y][e.q], fewest[x][e.p] + 1);
    }
    long long best = 1e18;
    for (int t = 0; t <= 1000; t++)
        if (fewest[n][t] < 5000) best = min(best, 1LL * fewest[n][t] * C + t);
    printf("%lld\n", best);
}
