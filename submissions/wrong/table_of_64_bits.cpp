// A table of stations by times in 64 bits takes 800 MB.
// expect: 15=MLE 16-17=MLE 18-20=MLE *=AC
#include <algorithm>
#include <array>
#include <iostream>
#include <vector>
using namespace std;
int main() {
    long long n, m, A, B, C, ans = 1e18;
    cin >> n >> m >> A >> B >> C;
    vector<array<int, 4>> trains(m);
    for (auto &t : trains) cin >> t[2] >> t[3] >> t[0] >> t[1];
    sort(trains.begin(), trains.end());
    vector<long long> dp((n + 1) * 1001, 1e18); // the bug
    dp[1001] = 0;
    for (auto &t : trains) {
        long long &to = dp[t[3] * 1001 + t[1]];
        for (int w = 0; w <= t[0]; w++) to = min(to, dp[t[2] * 1001 + t[0] - w] + A * w * w + B * w + C);
        if (t[3] == n) ans = min(ans, to + t[1]);
    }
    cout << ans << endl;
}
