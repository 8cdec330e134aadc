// Arrivals and departures are sorted by time alone, so a departure may come before an arrival at its moment.
// slip: waits of 0
// expect: 1-2=WA 3-4=WA 18-20=WA *=AC
#include <algorithm>
#include <cstdio>
#include <vector>
using namespace std;
typedef long long ll;

struct Event {
    int time, train;
    bool is_arrival;
};

struct Point {
    ll x, y;
};

const ll INF = 1e18;
int x[200005], y[200005], p[200005], q[200005];
ll cost[200005];
ll A, B, C;
// For each station, the lower hull of its arrivals, and the first point that may still be the best.
vector<Point> hulls[100005];
size_t fronts[100005];

void arrive(int station, ll time, ll so_far) {
    vector<Point> &hull = hulls[station];
    const Point next = {time, so_far + A * time * time - B * time};
    if (!hull.empty() && hull.back().x == next.x && hull.back().y <= next.y) return;
    while (hull.size() > fronts[station] + 1) {
        const Point a = hull[hull.size() - 2], b = hull.back();
        if ((b.x - a.x) * (next.y - a.y) > (b.y - a.y) * (next.x - a.x)) break;
        hull.pop_back();
    }
    hull.push_back(next);
}

ll depart(int station, ll time) {
    const vector<Point> &hull = hulls[station];
    if (hull.empty()) return INF;
    auto cost_from = [&](size_t at) { return hull[at].y - 2 * A * time * hull[at].x + A * time * time + B * time + C; };
    size_t &front = fronts[station];
    while (front + 1 < hull.size() && cost_from(front + 1) <= cost_from(front)) front++;
    return cost_from(front);
}

int main() {
    int n, m;
    ll best = INF;
    scanf("%d %d %lld %lld %lld", &n, &m, &A, &B, &C);
    vector<Event> events;
    for (int i = 0; i < m; i++) {
        scanf("%d %d %d %d", &x[i], &y[i], &p[i], &q[i]);
        events.push_back({q[i], i, true});
        events.push_back({p[i], i, false});
    }
    sort(events.begin(), events.end(), [](Event a, Event b) { return a.time < b.time; });
    arrive(1, 0, 0);
    for (Event event : events) {
        int i = event.train;
        if (!event.is_arrival) {
            cost[i] = depart(x[i], p[i]);
        } else if (cost[i] < INF) {
            if (y[i] == n) best = min(best, cost[i] + q[i]);
            arrive(y[i], q[i], cost[i]);
        }
    }
    printf("%lld\n", best);
}
