// No algebra: a later arrival that overtakes an earlier one stays ahead, so binary search for when.
// expect: *=AC
#include <cstdio>
#include <vector>
using namespace std;

struct Train { int x, y, q; };
struct Arrival { int time, from; long long cost; };
struct Pending { int station; long long cost; };
int n, m, A, B, C;
vector<Train> leaving[1001];
vector<Pending> pending[1001];
vector<Arrival> queue[100001];
int head[100001];

long long board(Arrival a, int p) {
    long long wait = p - a.time;
    return a.cost + A * wait * wait + B * wait + C;
}

void arrive(int s, int now, long long cost) {
    vector<Arrival> &v = queue[s];
    Arrival a = {now, now, cost};
    while ((int)v.size() > head[s]) {
        int low = v.back().from > now ? v.back().from : now, high = 1001;
        if (board(a, low) <= board(v.back(), low)) {
            v.pop_back();
            continue;
        }
        while (low < high) {
            int mid = (low + high) / 2;
            if (board(a, mid) <= board(v.back(), mid)) high = mid;
            else low = mid + 1;
        }
        a.from = low;
        break;
    }
    if (a.from <= 1000) v.push_back(a);
}

int main() {
    scanf("%d%d%d%d%d", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) {
        int x, y, p, q;
        scanf("%d%d%d%d", &x, &y, &p, &q);
        leaving[p].push_back({x, y, q});
    }
    long long best = 2000000000000LL;
    pending[0].push_back({1, 0});
    for (int t = 0; t <= 1000; t++) {
        for (Pending e : pending[t]) {
            arrive(e.station, t, e.cost);
            if (e.station == n && e.cost + t < best) best = e.cost + t;
        }
        for (Train e : leaving[t]) {
            vector<Arrival> &v = queue[e.x];
            if (v.empty()) continue;
            while (head[e.x] + 1 < (int)v.size() && v[head[e.x] + 1].from <= t) head[e.x]++;
            pending[e.q].push_back({e.y, board(v[head[e.x]], t)});
        }
    }
    printf("%lld\n", best);
}
