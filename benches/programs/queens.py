size = 11
def place(row, is_free):
    def put(column):
        return lambda r, c: c != column and r - row != c - column and r - row != column - c and is_free(r, c)
    if row == size:
        return 1
    return sum(place(row + 1, put(column)) for column in range(size) if is_free(row, column))
print(place(0, lambda r, c: True) + place(0, lambda r, c: r != c))
