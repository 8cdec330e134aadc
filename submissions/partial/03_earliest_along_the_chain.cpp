// Points 3-4: waiting is free and trains go one station on, so always take the first to arrive.
// expect: 3-4=AC *=WA
#include <iostream>
#include <vector>
using namespace std;
int main() {
    int n, m, unused, now = 0;
    cin >> n >> m >> unused >> unused >> unused;
    vector<vector<pair<int, int>>> from(n + 1);
    for (int x, p, q; m-- && cin >> x >> unused >> p >> q;) from[x].push_back({p, q});
    for (int x = 1; x < n; x++) {
        int next = 1001;
        for (auto train : from[x])
            if (train.first >= now) next = min(next, train.second);
        now = next;
    }
    cout << now << '\n';
}
