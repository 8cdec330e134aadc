// The hull in Pascal: all the queues share one array, each in a slice as long as its arrivals.
// expect: *=AC
program route;
var
  n, m, i, s, t: longint;
  A, B, C, best, h: int64;
  x, y, q, nextOut, nextIn: array[1..200000] of longint;
  f: array[1..200000] of int64;
  firstOut, firstIn: array[0..1000] of longint;
  head, tail: array[1..100001] of longint;
  px, py: array[0..200001] of int64;

procedure push(s: longint; cx, cy: int64);
var k: longint;
begin
  k := tail[s];
  if (k > head[s]) and (px[k - 1] = cx) then
    if py[k - 1] <= cy then exit else dec(k);
  while (k > head[s] + 1) and
    ((py[k - 1] - py[k - 2]) * (cx - px[k - 1]) >= (cy - py[k - 1]) * (px[k - 1] - px[k - 2])) do dec(k);
  px[k] := cx; py[k] := cy; tail[s] := k + 1;
end;

function height(k: longint): int64;
begin
  height := py[k] - 2 * A * t * px[k];
end;

begin
  readln(n, m, A, B, C);
  for i := 1 to m do begin
    readln(x[i], y[i], t, q[i]);
    nextOut[i] := firstOut[t]; firstOut[t] := i;
    inc(head[y[i] + 1]);
  end;
  inc(head[2]);
  for s := 2 to n do inc(head[s], head[s - 1]);
  tail := head;
  best := high(int64);
  push(1, 0, 0);
  for t := 0 to 1000 do begin
    i := firstIn[t];
    while i > 0 do begin
      push(y[i], t, f[i] + (A * t - B) * t);
      if (y[i] = n) and (f[i] + t < best) then best := f[i] + t;
      i := nextIn[i];
    end;
    i := firstOut[t];
    while i > 0 do begin
      s := x[i];
      if tail[s] > head[s] then begin
        while (head[s] + 1 < tail[s]) and (height(head[s] + 1) <= height(head[s])) do inc(head[s]);
        h := height(head[s]);
        f[i] := h + (A * t + B) * t + C;
        nextIn[i] := firstIn[q[i]]; firstIn[q[i]] := i;
      end;
      i := nextOut[i];
    end;
  end;
  writeln(best);
end.
