# The hull in Python, which is near the time limit on the large points.
# expect: 15=AC|TLE 16-17=AC|TLE 18-20=AC|TLE *=AC
import gc
import sys


def main():
    gc.disable()
    numbers = map(int, sys.stdin.buffer.read().split())
    n, _, a, b, c = (next(numbers) for _ in range(5))
    leaving = [[] for _ in range(1001)]
    for train in zip(numbers, numbers, numbers, numbers):
        leaving[train[2]].append(train)
    arriving = [{} for _ in range(1001)]
    arriving[0][1] = 0
    hulls = {}
    for t in range(1001):
        for station, cost in arriving[t].items():
            hull, y = hulls.setdefault(station, []), cost + (a * t - b) * t
            while len(hull) > 1:
                (x0, y0), (x1, y1) = hull[-2:]
                if (y1 - y0) * (t - x1) < (y - y1) * (x1 - x0):
                    break
                hull.pop()
            hull.append((t, y))
        slope, rest = 2 * a * t, (a * t + b) * t + c
        for x, y, _, q in leaving[t]:
            hull = hulls.get(x)
            if hull:
                while len(hull) > 1 and hull[1][1] - hull[0][1] <= slope * (hull[1][0] - hull[0][0]):
                    del hull[0]
                cost = hull[0][1] - slope * hull[0][0] + rest
                if cost < arriving[q].get(y, 1 << 60):
                    arriving[q][y] = cost
    print(min(costs[n] + t for t, costs in enumerate(arriving) if n in costs))


main()
