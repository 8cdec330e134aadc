// gen SEED N LARGEST prints N numbers from -LARGEST to LARGEST.
#include <cstdio>
#include <cstdlib>
#include <random>

int main(int count, char **arguments) {
    if (count != 4) {
        std::fputs("usage: gen SEED N LARGEST\n", stderr);
        return 1;
    }
    // Its raw numbers are the same with every compiler. Those of a std distribution are not.
    std::mt19937_64 random(std::atoll(arguments[1]));
    const long long n = std::atoll(arguments[2]), largest = std::atoll(arguments[3]);
    std::printf("%lld\n", n);
    for (long long i = 1; i <= n; i++) {
        const long long value = (long long)(random() % (2 * largest + 1)) - largest;
        std::printf("%lld%c", value, i < n ? ' ' : '\n');
    }
}
