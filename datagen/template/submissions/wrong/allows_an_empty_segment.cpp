// It prints 0 when every number is negative.
// expect: 1=WA
#include <algorithm>
#include <cstdio>

int main() {
    int n;
    std::scanf("%d", &n);
    long long best = 0, ending_here = 0;
    while (n--) {
        long long value;
        std::scanf("%lld", &value);
        ending_here = std::max(ending_here, 0LL) + value;
        best = std::max(best, ending_here);
    }
    std::printf("%lld\n", best);
}
