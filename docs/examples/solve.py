"""Solves a file: python3 solve.py FILE"""
import sys

import pcbnb

result = pcbnb.solve(pcbnb.read(sys.argv[1]), time_limit=60)
print(result.status, result.cost, result.route)
