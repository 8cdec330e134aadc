// How many islands a map has. The bug's search never goes up. Its elements are cells.
void generate(int cells) {
    const int rows = min(cells, 25), columns = cells / rows;
    printf("%d %d\n", rows, columns);
    for (int i = 0; i < rows; i++, puts(""))
        for (int j = 0; j < columns; j++) putchar(between(1, 10) <= 4 ? '#' : '.');
}

vector<string> cells;

bool sink(size_t i, size_t j, bool has_bug) {
    if (i >= cells.size() || j >= cells[i].size() || cells[i][j] != '#') return false;
    cells[i][j] = '.';
    sink(i + 1, j, has_bug), sink(i, j + 1, has_bug), sink(i, j - 1, has_bug);
    if (!has_bug) sink(i - 1, j, has_bug);
    return true;
}

int solve(bool has_bug) {
    const size_t rows = number(1, 100, ' '), columns = number(1, 100, '\n');
    while (cells.size() < rows) cells.push_back(line_of("#.")), demand(cells.back().size() == columns);
    int islands = 0;
    for (size_t at = 0; at < rows * columns; at++) islands += sink(at / columns, at % columns, has_bug);
    printf("%d\n", islands);
    return rows * columns;
}
