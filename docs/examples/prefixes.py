"""A depth-first branch-and-bound on the dual bound: python3 prefixes.py FILE"""
import math
import sys

import pcbnb

problem = pcbnb.read(sys.argv[1])
prefix = pcbnb.Bound(problem, "dual").prefix()


def search(best: float) -> float:
    if len(prefix) == problem.route_length:
        return prefix.bound  # the cost of this route
    for vertex, bound in prefix.children():
        if bound < best:
            prefix.push(vertex)
            best = search(best)
            prefix.pop()
    return best


print("optimum", search(math.inf))
