// The sum of a string's prefix function. The bug falls back only once.
void generate(int n) {
    while (n--) putchar("aab"[between(0, 2)]);
    puts("");
}

int solve(bool has_bug) {
    const string text = line_of("abc");
    demand(!text.empty());
    vector<int> border(text.size());
    int sum = 0;
    for (size_t i = 1; i < text.size(); i++) {
        int length = border[i - 1];
        while (length > 0 && text[i] != text[length]) {
            length = border[length - 1];
            if (has_bug) break;
        }
        sum += border[i] = length + (text[i] == text[length]);
    }
    printf("%d\n", sum);
    return text.size();
}
