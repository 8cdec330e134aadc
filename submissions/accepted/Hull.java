// The hull in Java, as linked lists of arrivals. Starting the runtime takes part of the limit.
// expect: 15=AC|TLE 16-17=AC|TLE 18-20=AC|TLE *=AC
import java.io.*;

public class Hull {
    static class Ride {
        int from, to, q;
        long y;
        Ride later, before, after;
    }

    static StreamTokenizer in = new StreamTokenizer(new BufferedInputStream(System.in));

    static int read() throws IOException {
        in.nextToken();
        return (int) in.nval;
    }

    public static void main(String[] args) throws IOException {
        int n = read(), m = read();
        long a = read(), b = read(), c = read(), best = Long.MAX_VALUE;
        Ride[] leaving = new Ride[1001], arriving = new Ride[1001];
        Ride[] front = new Ride[n + 1], back = new Ride[n + 1];
        while (m-- > 0) {
            Ride r = new Ride();
            r.from = read();
            r.to = read();
            int p = read();
            r.q = read();
            r.later = leaving[p];
            leaving[p] = r;
        }
        front[1] = back[1] = new Ride();
        for (int t = 0; t <= 1000; t++) {
            for (Ride r = arriving[t]; r != null; r = r.later) {
                Ride v = back[r.to];
                if (v != null && v.q == t && v.y <= r.y) continue;
                while (v != null && (v.q == t || v.before != null
                        && (v.y - v.before.y) * (t - v.q) >= (r.y - v.y) * (v.q - v.before.q))) v = v.before;
                if (v == null) front[r.to] = r;
                else v.after = r;
                r.before = v;
                back[r.to] = r;
            }
            for (Ride r = leaving[t], next; r != null; r = next) {
                next = r.later;
                Ride v = front[r.from];
                if (v == null) continue;
                while (v.after != null && v.after.y - v.y <= 2 * a * t * (v.after.q - v.q)) v = v.after;
                v.before = null;
                front[r.from] = v;
                long cost = v.y - 2 * a * t * v.q + (a * t + b) * t + c;
                if (r.to == n) best = Math.min(best, cost + r.q);
                r.y = cost + (a * r.q - b) * r.q;
                r.later = arriving[r.q];
                arriving[r.q] = r;
            }
        }
        System.out.println(best);
    }
}
