// Searches back from home with a memo for each train, and tries every train into the station that it leaves.
// expect: 15=TLE 16-17=TLE 18-20=TLE *=AC
#include <bits/stdc++.h>
using namespace std;
typedef long long ll;
const ll FAR = 1e18;
struct Arrival { int q, id; };
vector<Arrival> into[100005];
int n, m, x[200005], p[200005];
ll A, B, C, memo[200005];
ll cost(ll t) { return A * t * t + B * t + C; }
ll boarding(int i) {
    if (memo[i] >= 0) return memo[i];
    ll least = x[i] == 1 ? cost(p[i]) : FAR;
    for (Arrival a : into[x[i]])
        if (a.q <= p[i]) least = min(least, boarding(a.id) + cost(p[i] - a.q));
    return memo[i] = least;
}
int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 0, y, q; i < m; i++) scanf("%d%d%d%d", x + i, &y, p + i, &q), into[y].push_back({q, i}), memo[i] = -1;
    ll ans = FAR;
    for (Arrival a : into[n]) ans = min(ans, boarding(a.id) + a.q);
    printf("%lld\n", ans);
}
