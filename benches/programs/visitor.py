class Number:
    def __init__(self, n): self.n = n
    def accept(self, v): return v.number(self.n)
class Variable:
    def accept(self, v): return v.variable()
class Plus:
    def __init__(self, a, b): self.a, self.b = a, b
    def accept(self, v): return v.plus(self.a.accept(v), self.b.accept(v))
class Times(Plus):
    def accept(self, v): return v.times(self.a.accept(v), self.b.accept(v))
class At:
    def __init__(self, x): self.x = x
    def number(self, n): return n
    def variable(self): return self.x
    def plus(self, a, b): return (a + b) % 10007
    def times(self, a, b): return a * b % 10007
def grow(depth):
    if depth == 1: return Plus(Variable(), Number(3))
    return (Times if depth % 2 == 0 else Plus)(grow(depth - 1), grow(depth - 1))
expression = grow(12)
print(sum(expression.accept(At(x)) for x in range(1, 1001)))
