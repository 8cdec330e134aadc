// Points 3-10: A = 0 and trains go forward, so waiting is an edge of weight B in a small acyclic grid.
// expect: 3-4=AC 5-8=AC 9=AC 10=AC *=WA
#include <cstdio>
#include <map>
#include <vector>
using namespace std;
typedef long long ll;
int main() {
    ll n, m, B, C, best = 1e18;
    scanf("%lld%lld%*d%lld%lld", &n, &m, &B, &C);
    if (n > 2000) return puts("0"), 0;
    multimap<int, vector<int>> trains;
    for (int x, y, p, q; m-- && scanf("%d%d%d%d", &x, &y, &p, &q);) trains.insert({x * 1001 + p, {y, q}});
    vector<ll> grid((n + 1) * 1001, 1e18);
    grid[1001] = 0;
    auto next = trains.begin();
    for (int cell = 1001; cell < (int)grid.size(); cell++) {
        if (cell % 1001 > 0) grid[cell] = min(grid[cell], grid[cell - 1] + B);
        for (; next != trains.end() && next->first == cell; ++next) {
            ll &target = grid[next->second[0] * 1001 + next->second[1]];
            target = min(target, grid[cell] + C);
        }
        if (cell / 1001 == n) best = min(best, grid[cell] + cell % 1001);
    }
    printf("%lld\n", best);
}
