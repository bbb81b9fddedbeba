import sys
sys.setrecursionlimit(10**6)
class Nil:
    def empty(self): return True
class Cons:
    __slots__ = ("h", "t")
    def __init__(self, h, t): self.h, self.t = h, t
    def empty(self): return False
    def head(self): return self.h
    def tail(self): return self.t
def merge(a, b):
    if a.empty(): return b
    if b.empty(): return a
    return Cons(a.head(), merge(a.tail(), b)) if a.head() <= b.head() else Cons(b.head(), merge(a, b.tail()))
def in_order(first, count):
    if count == 1: return Cons(first * first % 1000003, Nil())
    return merge(in_order(first, count // 2), in_order(first + count // 2, count - count // 2))
rest, total = in_order(1, 200000), 0
while not rest.empty():
    rest, total = rest.tail(), (total * 31 + rest.head()) % 1000003
print(total)
