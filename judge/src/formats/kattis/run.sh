#!/bin/sh
# The interactor runs with the program, the checker reads what it wrote, and the lower score counts.
here=$(dirname "$0")
"$here/interactor" "$@"
status=$?
[ "$status" = 42 ] || exit "$status"
mv "$3/score.txt" "$3/talk-score" && mv "$3/output" "$3/talk-output" || exit 1
"$here/checker" "$@" < "$3/talk-output" > /dev/null
status=$?
[ "$status" = 42 ] || exit "$status"
least=$(LC_ALL=C sort -g "$3/talk-score" "$3/score.txt" | head -n 1)
echo "$least" > "$3/score.txt"
exit 42
